// finflow_manual TEMPLATE PAGE: writes the manual page, with the program's commands in place of the marker.
#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>
#include <iostream>

#include "app/cli/command_line.hpp"
#include "base/diagnostic/error.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/text_file.hpp"
#include "report/text/text.hpp"

namespace {

using finflow::Command;
using finflow::Option;

// In roff a bare dash is a hyphen, an apostrophe is curled, and a line that starts with a dot is a request.
std::string roff(std::string text) {
  using boost::algorithm::replace_all;
  replace_all(text, "\\", "\\e");
  replace_all(text, "-", "\\-");
  replace_all(text, "'", "\\(aq");
  return text.starts_with('.') ? "\\&" + text : text;
}

std::string command_section(const Command& command) {
  std::string usage = "finflow " + command.name;
  std::string entries;
  bool has_options = false;
  for (const Option& option : command.options) {
    if (option.names.starts_with('-')) {
      has_options = true;
    } else {
      usage += option.is_required ? " " + option.names : " [" + option.names + "]";
    }
    const std::string value = option.placeholder.empty() ? "" : " \\fI" + roff(option.placeholder) + "\\fR";
    entries += fmt::format(".TP\n\\fB{}\\fR{}\n{}\n", roff(option.names), value, roff(option.help));
  }
  for (const finflow::UsageExample& example : finflow::usage_examples(command.name)) {
    entries += fmt::format(".PP\n{}:\n.EX\n{}\n.EE\n", roff(example.purpose), roff(example.line));
  }
  return fmt::format(
      ".SS {}{}\n{}.\n{}{}", roff(usage), has_options ? " [OPTION]..." : "", roff(command.summary),
      command.takes_petsc_options ? "PETSc options, such as \\-log_view, pass through.\n" : "", entries);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: finflow_manual TEMPLATE PAGE\n";
    return 2;
  }
  std::string sections;
  for (const Command& command : finflow::program_commands()) {
    sections += command_section(command);
  }
  try {
    constexpr std::string_view marker = ".\\\" commands\n";
    std::string page = finflow::read_text_file(argv[1], finflow::mebibyte);
    page.replace(page.find(marker), marker.size(), sections);
    finflow::write_file_atomically(argv[2], page);
  } catch (const std::exception& error) {
    std::cerr << "error: " << finflow::error_text(finflow::diagnostic_of(error)) << '\n';
    return 1;
  }
}
