#include "rating/coil/assumptions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/properties/air.hpp"

namespace finflow {
namespace {

using Warnings = std::vector<std::string>;

// In the narrowest section.
double mach_number(const Streams& streams, MoistAir air, double pressure) {
  constexpr double heat_capacity_ratio = 1.4;
  return streams.mass_velocity /
         std::sqrt(heat_capacity_ratio * pressure * moist_air_properties(air, pressure).density);
}

const char* noun_for(const Liquid& liquid) { return liquid.kind == Liquid::Kind::water ? "water" : "liquid"; }

void check_liquid(const RatingCase& rated, const Rating& rating, Warnings& warnings) {
  const Liquid& liquid = rated.tubes.liquid;
  if (const auto freezing = liquid.freezing_point(); freezing && rating.bore.coldest < *freezing) {
    warnings.push_back(
        fmt::format("the {} may freeze: the coldest wall of the bore is at {:.1f} C, below {:.3g} C; raise "
                    "its velocity or "
                    "temperature, or add glycol",
                    noun_for(liquid), rating.bore.coldest - zero_celsius, *freezing - zero_celsius));
  }
  const double hottest = std::max(rating.bore.hottest, rated.tubes.temperature);
  if (const double boiling = liquid.boiling_pressure(hottest).value_or(0); boiling > standard_atmosphere) {
    warnings.push_back(fmt::format(
        "the {} boils unless it is kept {}above {:.3g} bar absolute: it {} {:.1f} C", noun_for(liquid),
        hottest > saturation_max_temperature ? "well " : "", boiling / 1e5,
        hottest > rated.tubes.temperature ? "touches a wall at" : "enters at", hottest - zero_celsius));
  }
  const double mean = (rated.tubes.temperature + rating.water_outlet_temperature) / 2;
  if (liquid.is_glycol() && mean > glycol_fit_max_temperature) {
    warnings.push_back(fmt::format("the properties of the glycol are extrapolated from {:g} C to {:.1f} C",
                                   glycol_fit_max_temperature - zero_celsius, mean - zero_celsius));
  }
}

void check_tube_flow(const RatingCase& rated, const WaterFlow& water, Warnings& warnings) {
  constexpr double eroding_velocity = 3;  // [m/s]
  if (water.velocity > eroding_velocity) {
    warnings.push_back(
        fmt::format("the {} flows at {:.3g} m/s, and above about {:g} m/s it erodes tubes and bends; "
                    "use more circuits or a smaller flow",
                    noun_for(rated.tubes.liquid), water.velocity, eroding_velocity));
  }
  // Gnielinski's range. His laminar law has no upper end.
  constexpr double least_prandtl = 0.5;
  constexpr double most_prandtl = 2000;
  const double prandtl = water.fluid.prandtl();
  if (!rated.tubes.coefficient &&
      (prandtl < least_prandtl || (prandtl > most_prandtl && water.re > tube_laminar_re))) {
    warnings.push_back(
        fmt::format("the liquid's Pr is {:.3g}, and the tube-side correlation is for {:g} to {:g}; check "
                    "its properties, or give water.heat_transfer_coefficient",
                    prandtl, least_prandtl, most_prandtl));
  }
}

void check_air(const RatingCase& rated, const Rating& rating, Warnings& warnings) {
  constexpr double incompressible_mach = 0.3;
  constexpr double incompressible_loss = 0.1;
  constexpr double most_temperature_ratio = 1.5;  // the viscosity then changes by a third
  constexpr double most_corrected_ratio = 2;      // the property-ratio exponents were found up to here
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
  const bool allowed_for = rated.air_side.heat && rated.air_side.heat->follows_temperatures;
  if (hottest > (allowed_for ? most_corrected_ratio : most_temperature_ratio) * coldest) {
    warnings.push_back(
        fmt::format("the air's absolute temperature changes {:.2g}-fold, which is too much for mean "
                    "properties; rate the coil in sections of fewer rows",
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
        "condensate may be blown off the fins: the face velocity is {:.4g} m/s, above {:.2g} m/s; "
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
  const Liquid& liquid = rated.tubes.liquid;
  if (rated.tubes.water_mass_flow && liquid.kind != Liquid::Kind::other &&
      (water_outlet_temperature < liquid.min_temperature() ||
       water_outlet_temperature > liquid.max_temperature())) {
    throw InputError(
        {.key = "water"},
        fmt::format(
            "the {} would leave at {:.1f} C, outside the {:.3g} to {:.3g} C at which it is taken as liquid",
            noun_for(liquid), water_outlet_temperature - zero_celsius,
            liquid.min_temperature() - zero_celsius, liquid.max_temperature() - zero_celsius),
        "raise its flow");
  }
}

std::vector<std::string> failed_assumptions(const RatingCase& rated, const Rating& rating) {
  Warnings warnings;
  if (rating.streams.water) {
    check_liquid(rated, rating, warnings);
    check_tube_flow(rated, *rating.streams.water, warnings);
  }
  check_air(rated, rating, warnings);
  if (rating.wet_share > 0) check_condensate(rated, warnings);
  return warnings;
}

}  // namespace finflow
