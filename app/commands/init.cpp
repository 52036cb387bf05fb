#include "api/init/init.hpp"
#include "app/cli/console.hpp"
#include "base/io/words.hpp"

namespace finflow {
namespace {

ExitStatus call_init(const Arguments& arguments) {
  const InitRequest request{arguments.value("KIND", "case"), arguments.value("FILE")};
  return init(request, console(arguments)).status;
}

}  // namespace

Command init_command() {
  return {.name = "init",
          .summary = "Write a commented case, study or coil to start from",
          .options = {offering(init_kinds, positional("KIND", listed(init_kinds()) + " (default: case)")),
                      positional("FILE", "The file to write, which must not exist (default: KIND.toml)")},
          .run = call_init};
}

}  // namespace finflow
