// Scripts with which a shell completes commands, options and their values.
#pragma once

#include "api/options/option.hpp"

namespace finflow {

std::string bash_completion(const std::vector<Command>& commands);
std::string zsh_completion(const std::vector<Command>& commands);

}  // namespace finflow
