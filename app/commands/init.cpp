#include "app/cli/console.hpp"

namespace finflow {
namespace {

ExitStatus call_init(const Arguments& arguments) {
  const InitRequest request{arguments.value("KIND", "case"), arguments.value("FILE")};
  return init(request, console(arguments)).status;
}

}  // namespace

Command init_command() {
  return {.name = "init",
          .summary = "Write a commented case or study to start from",
          .options = {positional("KIND", "case (the default) or study"),
                      positional("FILE", "The file to write, which must not exist (default: KIND.toml)")},
          .run = call_init};
}

}  // namespace finflow
