#include "app/cli/commands.hpp"

#include "api/request.hpp"
#include "app/cli/completion.hpp"

namespace finflow {

std::vector<Command> program_commands(Command (*validate)()) {
  std::vector<Command> commands = library_commands();
  for (Command& command : commands)
    std::erase_if(command.options, [](const Option& one) { return one.front == Option::Front::python; });
  commands.push_back(validate());
  const auto shells = [] { return std::vector<std::string>{"bash", "zsh"}; };
  commands.push_back({"completion",
                      "Print a script with which the Tab key completes commands and options",
                      {positional("SHELL", "bash or zsh").required().offering(shells)},
                      [validate](const Arguments& arguments, const Listener& listener) {
                        const std::string shell = arguments.value("SHELL");
                        if (shell != "bash" && shell != "zsh")
                          throw InputError("unknown_shell"_code, {{"shell", shell}});
                        const auto script = shell == "bash" ? bash_completion : zsh_completion;
                        return deliver(listener, {.summary = script(program_commands(validate))});
                      }});
  return commands;
}

}  // namespace finflow
