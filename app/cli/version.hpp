#pragma once

#include <string>

namespace finflow::app {

std::string program_version();

}  // namespace finflow::app
