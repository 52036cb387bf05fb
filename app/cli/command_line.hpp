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

}  // namespace finflow
