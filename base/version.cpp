#include "base/version.hpp"

namespace finflow {

std::string program_version() { return FINFLOW_VERSION; }

}  // namespace finflow
