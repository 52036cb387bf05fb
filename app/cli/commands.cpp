// The program's commands, and the scripts with which a shell completes them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "api/request.hpp"
#include "app/cli/command_line.hpp"
#include "base/io/words.hpp"

namespace finflow {
namespace {

bool is_positional(const Option& option) { return !option.names.starts_with('-'); }

// What a shell can offer as the value of an option.
struct Offer {
  std::vector<std::string> words;
  bool files = false;
  bool folders = false;

  explicit Offer(const Option& option) : folders(option.placeholder == "DIR") {
    const bool lists_words = option.placeholder.find('|') != std::string::npos;
    if (lists_words) words = split_at(option.placeholder, "|");
    if (option.words != nullptr) words = option.words();
    files = is_positional(option) ? words.empty() : option.placeholder.ends_with("FILE");
  }
};

std::string bash_offer(const Option& option) {
  const Offer offer(option);
  return fmt::format("words='{}' paths={}", fmt::join(offer.words, " "),
                     offer.files     ? "-f"
                     : offer.folders ? "-d"
                                     : "");
}

std::string with_backslashes(const std::string& text, std::string_view special) {
  std::string escaped;
  for (const char letter : text) {
    if (special.find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

std::string shell_quoted(const std::string& text) {
  return fmt::format("'{}'", fmt::join(split_at(text, "'"), "'\\''"));
}

std::string zsh_action(const Option& option) {
  const Offer offer(option);
  std::string words = fmt::format("({})", fmt::join(offer.words, " "));
  if (offer.words.empty()) return offer.files ? "_files" : offer.folders ? "_files -/" : " ";
  return offer.files ? fmt::format("_alternative \"names:name:{}\" files:file:_files", words) : words;
}

// The arguments of _arguments for one option.
std::string zsh_specifications(const Option& option) {
  const std::string help = with_backslashes(option.help, "[]:\\");
  if (is_positional(option))
    return " \\\n        " + shell_quoted((option.kind == Option::Kind::repeated ? "*:" : ":") + help + ":" +
                                          zsh_action(option));
  const std::vector<std::string> names = split_at(option.names, ",");
  const bool takes_value = option.kind != Option::Kind::flag;
  const std::string times =
      option.kind == Option::Kind::repeated ? "*" : fmt::format("({})", fmt::join(names, " "));
  const std::string value =
      takes_value ? ":" + with_backslashes(option.placeholder, ":") + ":" + zsh_action(option) : "";
  std::string lines;
  for (const std::string& name : names) {
    const char* joint = !takes_value ? "" : name.starts_with("--") ? "=" : "+";
    lines += " \\\n        " + shell_quoted(fmt::format("{}{}{}[{}]{}", times, name, joint, help, value));
  }
  return lines;
}

std::string bash_completion(const std::vector<Command>& commands) {
  std::string names;
  std::string valued;  // "command:option" of those that take a value
  std::string cases;
  for (const Command& command : commands) {
    names += command.name + " ";
    std::string options = "--help";
    int position = 0;
    for (const Option& option : command.options) {
      std::vector<std::string> patterns;
      for (const std::string& name : split_at(option.names, ",")) {
        patterns.push_back(command.name + ":" +
                           (!is_positional(option)                  ? name
                            : option.kind == Option::Kind::repeated ? "[0-9]*"
                                                                    : std::to_string(++position)));
        if (!is_positional(option)) options += " " + name;
      }
      if (option.kind == Option::Kind::flag) continue;
      if (!is_positional(option)) valued += fmt::format("{} ", fmt::join(patterns, " "));
      cases += fmt::format("    {}) {} ;;\n", fmt::join(patterns, " | "), bash_offer(option));
    }
    cases += fmt::format("    {}:options) words='{}' ;;\n", command.name, options);
  }
  return fmt::format(R"bash(# Written by `finflow completion bash`.
_finflow() {{
  local valued=' {}'
  local command=${{COMP_WORDS[1]}} current=${{COMP_WORDS[COMP_CWORD]}} wanted='' position=1 index word
  # Bash splits words at = and :, so the word after one of them continues a value.
  for ((index = 2; index < COMP_CWORD; index++)); do
    word=${{COMP_WORDS[index]}}
    if [[ $word == [=:] ]]; then
      wanted=${{wanted:-rest}}
    elif [[ -n $wanted ]]; then
      wanted=''
    elif [[ $valued == *" $command:$word "* ]]; then
      wanted=$word
    elif [[ $word != -* ]]; then
      position=$((position + 1))
    fi
  done
  [[ $current != [=:] ]] || current='' wanted=${{wanted:-rest}}
  [[ -n $wanted || $current != -* ]] || wanted=options
  ((COMP_CWORD > 1)) || command='' wanted=command
  local words='' paths=''
  case $command:${{wanted:-$position}} in
    :command) words='{}--help --version' ;;
{}  esac
  mapfile -t COMPREPLY < <(
    compgen -W "$words" -- "$current"
    [[ -z $paths ]] || compgen "$paths" -- "$current"
  )
  [[ -z $paths ]] || compopt -o filenames 2>/dev/null || true
}}
complete -F _finflow finflow
)bash",
                     valued, names, cases);
}

std::string zsh_completion(const std::vector<Command>& commands) {
  std::string summaries;
  std::string cases;
  for (const Command& command : commands) {
    summaries += "\n      " + shell_quoted(command.name + ":" + command.summary);
    cases += fmt::format("    {})\n      _arguments '--help[Show the options and examples]'", command.name);
    for (const Option& option : command.options) cases += zsh_specifications(option);
    cases += " ;;\n";
  }
  return fmt::format(R"zsh(#compdef finflow
# Written by `finflow completion zsh`.
_finflow() {{
  if ((CURRENT == 2)); then
    local -a summaries=({}
      '--help:Show the commands' '--version:Print the version')
    _describe command summaries
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
{}  esac
}}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _finflow "$@"; else compdef _finflow finflow; fi
)zsh",
                     summaries, cases);
}

}  // namespace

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
