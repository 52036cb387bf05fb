#pragma once

#include "api/options/option.hpp"

namespace finflow {

// In validation/suite, which is linked after this folder.
Command validate_command();

// Those of the library, as the program offers them, and its own two.
std::vector<Command> program_commands(Command (*validate)() = validate_command);

}  // namespace finflow
