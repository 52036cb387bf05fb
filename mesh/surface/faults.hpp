#pragma once

#include <optional>
#include <string>

#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

struct SurfaceFault {
  std::string key;  // the dimension to change
  std::string problem;
  std::string fix;
};

// The first reason why this surface cannot be built, if there is one.
std::optional<SurfaceFault> find_fault(const SurfaceDimensions& surface);

}  // namespace finflow::mesh
