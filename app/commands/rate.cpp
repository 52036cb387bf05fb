#include "app/cli/console.hpp"

namespace finflow {
namespace {

ExitStatus call_rate(const Arguments& arguments) {
  const CoilRequest request{arguments.input("FILE"), arguments.value("--output"), arguments.values("--with"),
                            arguments.value("--units")};
  return rate(request, console(arguments)).status;
}

}  // namespace

Command rate_command() {
  return {
      "rate",
      "Find the heat rate, outlet states and pressure drops of a whole coil",
      {coil_file_option(), with_option(), set_option(), json_option(), units_option(), output_option("none")},
      call_rate};
}

}  // namespace finflow
