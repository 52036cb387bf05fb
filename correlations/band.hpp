// Where the j or f of a real coil is expected; see docs/method/bands.md.
#pragma once

#include <array>
#include <optional>

#include "correlations/correlation.hpp"

namespace finflow {

struct Band {
  std::optional<std::array<double, 2>> ends{};  // the lower and the upper one; none if nothing supports them
  Diagnostics basis{};                          // what they rest on, or why there are none
};

// As multiples of the value of `source`, and always with 1 between them.
Band factor_band(const SurfaceCorrelation& source, const Symbols& x, AirSideFactor factor,
                 Wetness wetness = Wetness::dry);

}  // namespace finflow
