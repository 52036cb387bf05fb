#include "app/cli/console.hpp"

namespace finflow {
namespace {

ExitStatus call_size(const Arguments& arguments) {
  const CoilRequest request{arguments.input("FILE"), arguments.value("--output"), arguments.values("--with"),
                            arguments.value("--units")};
  return size(request, console(arguments)).status;
}

}  // namespace

Command size_command() {
  return {
      "size",
      "Find the rows, tube length, face area or water flow for a duty",
      {coil_file_option(), with_option(), set_option(), json_option(), units_option(), output_option("none")},
      call_size};
}

}  // namespace finflow
