#pragma once

#include "base/properties/fluid.hpp"

namespace finflow {

inline constexpr double standard_atmosphere = 101325;  // [Pa]
inline constexpr double zero_celsius = 273.15;         // [K]

// The range of dry_air.
inline constexpr double air_min_temperature = 200;   // [K]
inline constexpr double air_max_temperature = 1200;  // [K]
inline constexpr double air_max_pressure = 4e6;      // [Pa]

// Of the U.S. Standard Atmosphere 1976 [Pa], up to 11 000 m above sea level.
double atmosphere_at(double altitude);

// Dry air at a temperature [K] and an absolute pressure [Pa].
Fluid dry_air(double temperature, double pressure = standard_atmosphere);

}  // namespace finflow
