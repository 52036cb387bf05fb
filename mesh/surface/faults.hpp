#pragma once

#include "base/diagnostic/error.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

using Fault = std::optional<InputError>;

// `key` is the dimension to change.
inline Fault fault(const std::string& key, const Code& code, const Record& details = {}) {
  return InputError({.key = "surface." + key}, code, details);
}

// The first reason why this surface cannot be built, if there is one.
Fault find_fault(const SurfaceDimensions& surface);

}  // namespace finflow::mesh
