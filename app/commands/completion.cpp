#include "app/cli/completion.hpp"

#include <iostream>

#include "base/diagnostic/error.hpp"

namespace finflow {
namespace {

ExitStatus call_completion(const Arguments& arguments) {
  const std::string shell = arguments.value("SHELL");
  if (shell != "bash" && shell != "zsh")
    throw InputError({}, "there is no script for " + shell, "use bash or zsh");
  std::cout << (shell == "bash" ? bash_completion : zsh_completion)(all_commands());
  return ExitStatus::done;
}

}  // namespace

Command completion_command() {
  const auto shells = [] { return std::vector<std::string>{"bash", "zsh"}; };
  return {.name = "completion",
          .summary = "Print a script with which the Tab key completes commands and options",
          .options = {required(offering(shells, positional("SHELL", "bash or zsh")))},
          .run = call_completion};
}

}  // namespace finflow
