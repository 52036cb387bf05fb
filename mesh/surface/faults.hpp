#pragma once

#include "base/diagnostic/error.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

using Fault = std::optional<InputError>;

// `key` is the dimension to change.
inline Fault fault(const std::string& key, const std::string& problem, const std::string& fix) {
  return InputError({.key = "surface." + key}, problem, fix);
}

// The first reason why this surface cannot be built, if there is one.
Fault find_fault(const SurfaceDimensions& surface);

// "1.25 mm"
std::string millimetres_text(double length);

}  // namespace finflow::mesh
