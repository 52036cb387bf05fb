#pragma once

#include <string>
#include <vector>

namespace finflow {

// What InitRequest::kind may be.
std::vector<std::string> init_kinds();

}  // namespace finflow
