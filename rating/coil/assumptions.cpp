#include "rating/coil/assumptions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/properties/air.hpp"
#include "base/properties/water.hpp"

namespace finflow {
namespace {

using Warnings = std::vector<std::string>;

// In the narrowest section.
double mach_number(const Streams& streams, MoistAir air, double pressure) {
  constexpr double heat_capacity_ratio = 1.4;
  return streams.mass_velocity /
         std::sqrt(heat_capacity_ratio * pressure * moist_air_properties(air, pressure).density);
}

void check_liquid(const RatingCase& rated, const Rating& rating, Warnings& warnings) {
  if (rating.bore.coldest < water_min_temperature) {
    warnings.push_back(
        fmt::format("the water may freeze: the coldest wall of the bore is at {:.1f} C; raise the water's "
                    "velocity or temperature",
                    rating.bore.coldest - zero_celsius));
  }
  const double hottest = std::max(rating.bore.hottest, rated.tubes.temperature);
  const double boiling_pressure = saturation_pressure(std::min(hottest, saturation_max_temperature));
  if (boiling_pressure > standard_atmosphere) {
    warnings.push_back(fmt::format(
        "the water boils unless it is kept {}above {:.3g} bar absolute: it {} {:.1f} C",
        hottest > saturation_max_temperature ? "well " : "", boiling_pressure / 1e5,
        hottest > rated.tubes.temperature ? "touches a wall at" : "enters at", hottest - zero_celsius));
  }
}

void check_water_velocity(const WaterFlow& water, Warnings& warnings) {
  constexpr double eroding_velocity = 3;  // [m/s]
  if (water.velocity > eroding_velocity) {
    warnings.push_back(
        fmt::format("the water flows at {:.3g} m/s, and above about {:g} m/s it erodes tubes and bends; "
                    "use more circuits or less water",
                    water.velocity, eroding_velocity));
  }
}

void check_air(const RatingCase& rated, const Rating& rating, Warnings& warnings) {
  constexpr double incompressible_mach = 0.3;
  constexpr double incompressible_loss = 0.1;
  constexpr double most_temperature_ratio = 1.5;  // the viscosity then changes by a third
  const AirSupply& air = rated.air;
  const double mach =
      std::max(mach_number(rating.streams, air.inlet, air.pressure),
               mach_number(rating.streams, rating.air_outlet, air.pressure - rating.air_pressure_drop));
  const double loss = rating.air_pressure_drop / air.pressure;
  if (mach > incompressible_mach || loss > incompressible_loss) {
    warnings.push_back(
        fmt::format("the air is compressible here, at Mach {:.2f} between the fins and with {:.0f} % of its "
                    "pressure lost, but j and f are for incompressible flow",
                    mach, 100 * loss));
  }
  const auto [coldest, hottest] = std::minmax(air.inlet.temperature, rating.air_outlet.temperature);
  if (hottest > most_temperature_ratio * coldest) {
    warnings.push_back(
        fmt::format("the air's absolute temperature changes {:.2g}-fold, but its properties are taken as "
                    "constant; rate the coil in sections of fewer rows",
                    hottest / coldest));
  }
}

void check_condensate(const RatingCase& rated, Warnings& warnings) {
  // The trade's limit for room air. Drag goes with the dynamic pressure, so dense air has a lower one.
  constexpr double carry_over_velocity = 2.5;  // [m/s]
  constexpr double room_air_density = 1.25;    // at its coolest [kg/m3]
  const double density = moist_air_properties(rated.air.inlet, rated.air.pressure).density;
  const double limit = carry_over_velocity * std::min(1.0, std::sqrt(room_air_density / density));
  if (rated.face_velocity() > limit * (1 + 1e-9)) {
    warnings.push_back(fmt::format(
        "condensate may be blown off the fins: the face velocity is {:.3g} m/s, above {:.2g} m/s; "
        "enlarge the face or add a droplet eliminator",
        rated.face_velocity(), limit));
  }
  if (rated.tubes.temperature < zero_celsius) {
    warnings.emplace_back(
        "the tubes are below 0 C, but the condensate is taken as liquid: frost is not rated");
  }
}

}  // namespace

void refuse_absurd_flows(const RatingCase& rated, const Streams& streams) {
  constexpr double absurd_water_velocity = 30;  // [m/s]; each bend then takes 4.5 bar
  if (streams.water && streams.water->velocity > absurd_water_velocity) {
    throw InputError({.key = "water"},
                     fmt::format("the water would flow at {:.0f} m/s in the tubes", streams.water->velocity),
                     "check the circuits and the unit of the flow: a number alone is in m3/s or kg/s");
  }
  if (const double mach = mach_number(streams, rated.air.inlet, rated.air.pressure); mach >= 1) {
    throw InputError(
        {.key = "air"}, fmt::format("the air would pass between the fins at Mach {:.3g}", mach),
        "check the size of the face and the unit of the flow: a number alone is in m/s, m3/s or kg/s");
  }
}

void require_liquid_outlet(const RatingCase& rated, double water_outlet_temperature) {
  if (rated.tubes.water_mass_flow && (water_outlet_temperature < water_min_temperature ||
                                      water_outlet_temperature > water_max_temperature)) {
    throw InputError(
        {.key = "water"},
        fmt::format(
            "the water would leave at {:.1f} C, outside the 0 to 200 C at which it is taken as liquid",
            water_outlet_temperature - zero_celsius),
        "raise its flow");
  }
}

std::vector<std::string> failed_assumptions(const RatingCase& rated, const Rating& rating) {
  Warnings warnings;
  if (rating.streams.water) {
    check_liquid(rated, rating, warnings);
    check_water_velocity(*rating.streams.water, warnings);
  }
  check_air(rated, rating, warnings);
  if (rating.wet_share > 0) check_condensate(rated, warnings);
  return warnings;
}

}  // namespace finflow
