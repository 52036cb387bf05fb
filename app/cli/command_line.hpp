#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "api/options/option.hpp"

namespace finflow {

struct Invocation {
  Command command;
  Arguments arguments;
};

// `words` follow the program's name. Gives nothing after writing the help or the version to `help`.
// Throws InputError.
std::optional<Invocation> parse_command_line(const std::vector<Command>& commands,
                                             std::vector<std::string> words, std::ostream& help);

struct UsageExample {
  std::string purpose;
  std::string line;  // as typed in a shell
};

// For --help and the manual page. The empty name gives those of the program as a whole.
std::vector<UsageExample> usage_examples(const std::string& command);

// In validation/suite, which is linked after this folder.
Command validate_command();

// Those of the library, as the program offers them, and its own two.
std::vector<Command> program_commands(Command (*validate)() = validate_command);

}  // namespace finflow
