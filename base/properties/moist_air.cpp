#include "base/properties/moist_air.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/properties/air.hpp"

namespace finflow {
namespace {

constexpr double water_to_air_molar_mass = 0.621945;
constexpr double vaporisation_at_zero = 2501e3;  // [J/kg]
constexpr double water_triple_point = 273.16;

// Hyland and Wexler 1983.
double log_saturation_pressure(double t) {
  if (t <= water_triple_point) {
    return -5.6745359e3 / t + 6.3925247 + 4.1635019 * std::log(t) +
           t * (-9.677843e-3 + t * (6.2215701e-7 + t * (2.0747825e-9 - t * 9.484024e-13)));
  }
  return -5.8002206e3 / t + 1.3914993 + 6.5459673 * std::log(t) +
         t * (-4.8640239e-2 + t * (4.1764768e-5 - t * 1.4452093e-8));
}

// Of the vapour's partial pressure in saturated air. Air holds more vapour than a vacuum does, by the
// enhancement factor: 1.004 at 1 atm and 1.11 at 40 bar. Hyland and Wexler 1983, to the second virial terms.
double log_saturated_vapour(double t, double pressure) {
  constexpr double gas_constant = 8.314462618;  // [J/(mol K)]
  constexpr double liquid_volume = 18.1e-6;     // [m3/mol], as are the virial coefficients
  const double log_pure = log_saturation_pressure(t);
  const double pure = std::exp(log_pure);
  if (pure >= pressure) return log_pure;
  const double rt = gas_constant * t;
  const double air_air = 34.9568e-6 - (6.68772e-3 + (2.10141 - 92.4746 / t) / t) / t;
  const double air_water = 32.366097e-6 - (14.1138e-3 + (1.244535 + 2348.789 / (t * t)) / t) / t;
  const double water_water = rt * (0.70e-8 - 0.147184e-8 * std::exp(1734.29 / t));
  const double air_share = 1 - pure / pressure;
  return log_pure +
         (pressure - pure) / rt *
             (liquid_volume + air_share * (air_air - 2 * air_water) - (1 - air_share) * water_water);
}

}  // namespace

double saturation_pressure(double temperature) { return std::exp(log_saturation_pressure(temperature)); }

double vapour_pressure(double humidity_ratio, double pressure) {
  return pressure * humidity_ratio / (water_to_air_molar_mass + humidity_ratio);
}

double humidity_ratio_of_vapour(double partial_pressure, double pressure) {
  return partial_pressure < pressure
             ? water_to_air_molar_mass * partial_pressure / (pressure - partial_pressure)
             : std::numeric_limits<double>::infinity();
}

double saturation_humidity_ratio(double temperature, double pressure) {
  return temperature > saturation_max_temperature ? std::numeric_limits<double>::infinity()
                                                  : humidity_ratio_of_relative(1, temperature, pressure);
}

double humidity_ratio_of_relative(double relative, double temperature, double pressure) {
  return humidity_ratio_of_vapour(relative * std::exp(log_saturated_vapour(temperature, pressure)), pressure);
}

double relative_humidity(MoistAir air, double pressure) {
  return vapour_pressure(air.humidity_ratio, pressure) /
         std::exp(log_saturated_vapour(air.temperature, pressure));
}

double humidity_ratio_of_wet_bulb(double temperature, double wet_bulb, double pressure) {
  // Adiabatic saturation, fed with water or ice at the wet-bulb temperature.
  constexpr double fusion = 333.4e3;          // [J/kg]
  constexpr double ice_specific_heat = 2100;  // [J/(kg K)]
  const double feed = wet_bulb >= zero_celsius ? condensate_enthalpy(wet_bulb)
                                               : ice_specific_heat * (wet_bulb - zero_celsius) - fusion;
  const double saturated = saturation_humidity_ratio(wet_bulb, pressure);
  const double dry_air_cooling = moist_air_enthalpy({temperature, 0}) - moist_air_enthalpy({wet_bulb, 0});
  return (saturated * (vapour_enthalpy(wet_bulb) - feed) - dry_air_cooling) /
         (vapour_enthalpy(temperature) - feed);
}

double wet_bulb_temperature(MoistAir air, double pressure) {
  // Near 0 C both an iced and a liquid wick may fit. The liquid one is taken.
  const auto too_warm = [&](double wet_bulb) {
    return humidity_ratio_of_wet_bulb(air.temperature, wet_bulb, pressure) > air.humidity_ratio;
  };
  constexpr double coldest = 150;
  const bool iced = air.temperature < zero_celsius || too_warm(zero_celsius);
  double low = iced ? coldest : zero_celsius;
  double high = std::min(air.temperature, iced ? zero_celsius : saturation_max_temperature);
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (low + high) / 2;
    (too_warm(middle) ? high : low) = middle;
  }
  return high;
}

double dew_point(double humidity_ratio, double pressure) {
  if (humidity_ratio <= 0) {
    return 0;
  }
  // The logarithm of the pressure is nearly straight in 1 / T, so the secant method needs few steps.
  const double target = std::log(vapour_pressure(humidity_ratio, pressure));
  double previous = 1 / 280.0;
  double previous_miss = log_saturated_vapour(1 / previous, pressure) - target;
  double inverse = previous + previous_miss / 5400;
  constexpr int most_steps = 30;
  for (int step = 0; step < most_steps && std::abs(inverse - previous) > 1e-13 * inverse; ++step) {
    const double miss = log_saturated_vapour(1 / inverse, pressure) - target;
    const double change = miss * (inverse - previous) / (previous_miss - miss);
    previous = inverse;
    previous_miss = miss;
    inverse += change;
  }
  return 1 / inverse;
}

double vapour_enthalpy(double temperature) {
  return vaporisation_at_zero + vapour_specific_heat * (temperature - zero_celsius);
}

double condensate_enthalpy(double temperature) {
  return condensate_specific_heat * (temperature - zero_celsius);
}

double moist_air_enthalpy(MoistAir air, double dry_specific_heat) {
  return dry_specific_heat * (air.temperature - zero_celsius) +
         air.humidity_ratio * vapour_enthalpy(air.temperature);
}

double moist_air_temperature(double enthalpy, double humidity_ratio, double dry_specific_heat) {
  return zero_celsius + (enthalpy - humidity_ratio * vaporisation_at_zero) /
                            (dry_specific_heat + humidity_ratio * vapour_specific_heat);
}

Fluid moist_air_properties(MoistAir air, double pressure) {
  Fluid fluid = dry_air(air.temperature, pressure);
  const double mixture = 1 + air.humidity_ratio;
  fluid.density *= mixture / (1 + air.humidity_ratio / water_to_air_molar_mass);
  fluid.specific_heat = (fluid.specific_heat + air.humidity_ratio * vapour_specific_heat) / mixture;
  return fluid;
}

}  // namespace finflow
