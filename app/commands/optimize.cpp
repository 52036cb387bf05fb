#include "app/cli/console.hpp"
#include "base/io/output_folder.hpp"

namespace finflow {
namespace {

ExitStatus call_optimize(const Arguments& arguments) {
  const CoilRequest request{arguments.input("FILE"),
                            arguments.value("--output", default_output_folder(arguments.value("FILE"))),
                            arguments.values("--with"), arguments.value("--units")};
  return optimize(request, console(arguments)).status;
}

}  // namespace

Command optimize_command() {
  return {"optimize",
          "Find the best coil within bounds, with sensitivities, maps and the heat and pressure front",
          {coil_file_option(), with_option(), set_option(), json_option(), units_option(),
           output_option("out/FILE")},
          call_optimize};
}

}  // namespace finflow
