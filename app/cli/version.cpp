#include "app/cli/version.hpp"

namespace finflow::app {

std::string program_version() { return FINFLOW_VERSION; }

}  // namespace finflow::app
