#include "app/cli/console.hpp"
#include "base/io/output_folder.hpp"

namespace finflow {
namespace {

ExitStatus call_rate(const Arguments& arguments) {
  const std::string vary = arguments.value("--vary");
  const std::string folder =
      vary.empty() ? "" : default_output_folder(arguments.value("FILE")).string() + "-curve";
  const CoilRequest request{arguments.input("FILE"), arguments.value("--output", folder),
                            arguments.values("--with"), arguments.value("--units")};
  const Listener listener = console(arguments);
  return (vary.empty() ? rate(request, listener) : rate_curve(request, vary, listener)).status;
}

}  // namespace

Command rate_command() {
  return {"rate",
          "Find the heat rate, outlet states and pressure drops of a whole coil",
          {coil_file_option(), with_option(), set_option(), vary_option(), json_option(), units_option(),
           output_option("none")},
          call_rate};
}

}  // namespace finflow
