#include "app/cli/console.hpp"
#include "base/io/output_folder.hpp"

namespace finflow {
namespace {

ExitStatus call_reduce(const Arguments& arguments) {
  const ReduceRequest request{
      arguments.input("FILE"), arguments.value("--output", default_output_folder(arguments.value("FILE"))),
      arguments.value("READINGS"), arguments.value("--units"), arguments.value("--sheet")};
  return reduce(request, console(arguments)).status;
}

}  // namespace

Command reduce_command() {
  return {"reduce",
          "Turn a test rig's readings into Q, U, h, Nu, j and f",
          {coil_file_option(),
           positional("READINGS", "The rig's CSV file or workbook, in place of reduce.readings"),
           sheet_option(), set_option(), json_option(), units_option(), output_option("out/FILE")},
          call_reduce};
}

}  // namespace finflow
