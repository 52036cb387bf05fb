#pragma once

#include "base/properties/fluid.hpp"

namespace finflow {

inline constexpr double water_min_temperature = 273.15;  // [K]
inline constexpr double water_max_temperature = 473.15;  // [K]

// Saturated liquid at a temperature [K], which is held within the range above.
// Ten bar more changes no property by over 0.15 %.
Fluid liquid_water(double temperature);

}  // namespace finflow
