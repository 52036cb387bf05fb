#pragma once

#include <string>

namespace finflow {

std::string program_version();

}  // namespace finflow
