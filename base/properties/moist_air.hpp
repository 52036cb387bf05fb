// Moist air after the ASHRAE Handbook, Fundamentals, chapter 1: an ideal mixture, saturated as a real one.
// Temperatures in K, pressures absolute in Pa, humidity ratios in kg of vapour per kg of dry air.
#pragma once

#include "base/properties/fluid.hpp"

namespace finflow {

inline constexpr double vapour_specific_heat = 1860;      // [J/(kg K)]
inline constexpr double condensate_specific_heat = 4186;  // [J/(kg K)]
inline constexpr double saturation_max_temperature = 473.15;

struct MoistAir {
  double temperature = 0;
  double humidity_ratio = 0;
};

// Of pure water; over ice below the triple point. Valid from -100 to 200 C.
double saturation_pressure(double temperature);

double vapour_pressure(double humidity_ratio, double pressure);

// Infinite where the vapour would make up the whole pressure.
double humidity_ratio_of_vapour(double partial_pressure, double pressure);
double saturation_humidity_ratio(double temperature, double pressure);

// The relative humidity is the vapour's partial pressure over that in saturated air at the same pressure.
double humidity_ratio_of_relative(double relative, double temperature, double pressure);
double relative_humidity(MoistAir air, double pressure);

// Negative when the wet bulb is colder than that of dry air.
double humidity_ratio_of_wet_bulb(double temperature, double wet_bulb, double pressure);

// The inverse.
double wet_bulb_temperature(MoistAir air, double pressure);

// 0 K for dry air.
double dew_point(double humidity_ratio, double pressure);

// Of water vapour and of liquid water, from liquid at 0 C [J/kg].
double vapour_enthalpy(double temperature);
double condensate_enthalpy(double temperature);

// Per kg of dry air, from dry air and liquid water at 0 C [J/kg].
double moist_air_enthalpy(MoistAir air, double dry_specific_heat = 1006);
double moist_air_temperature(double enthalpy, double humidity_ratio, double dry_specific_heat = 1006);

// Per kg of mixture. Viscosity and conductivity are those of dry air.
Fluid moist_air_properties(MoistAir air, double pressure);

}  // namespace finflow
