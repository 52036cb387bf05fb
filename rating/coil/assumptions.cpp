#include "rating/coil/assumptions.hpp"

#include <algorithm>
#include <cmath>

#include "base/properties/air.hpp"
#include "correlations/flue_gas_limits.hpp"

namespace finflow {
namespace {

// In the narrowest section.
double mach_number(const Streams& streams, const AirSupply& air, MoistAir state, double lost = 0) {
  constexpr double heat_capacity_ratio = 1.4;
  return streams.mass_velocity /
         std::sqrt(heat_capacity_ratio * (air.pressure - lost) * air.properties(state, lost).density);
}

bool is_water(const RatingCase& rated) { return rated.tubes.liquid.kind == Liquid::Kind::water; }

void check_liquid(const RatingCase& rated, const Rating& rating, Diagnostics& warnings) {
  const Liquid& liquid = rated.tubes.liquid;
  if (const auto freezing = liquid.freezing_point(); freezing && rating.bore.coldest < *freezing) {
    warnings.push_back({"liquid_may_freeze"_code,
                        {{"is_water", is_water(rated)},
                         {"wall", rating.bore.coldest, Shown::temperature},
                         {"freezing_point", *freezing, Shown::temperature}},
                        {.key = "water"}});
  }
  const double hottest = std::max(rating.bore.hottest, rated.tubes.temperature);
  if (const double boiling = liquid.boiling_pressure(hottest).value_or(0); boiling > standard_atmosphere) {
    warnings.push_back({"liquid_may_boil"_code,
                        {{"is_water", is_water(rated)},
                         {"pressure", boiling, Shown::absolute_pressure},
                         {"is_understated", hottest > saturation_max_temperature},
                         {"at_wall", hottest > rated.tubes.temperature},
                         {"temperature", hottest, Shown::temperature}},
                        {.key = "water"}});
  }
  const double mean = (rated.tubes.temperature + rating.water_outlet_temperature) / 2;
  if (liquid.is_glycol() && mean > glycol_fit_max_temperature) {
    warnings.push_back({"glycol_extrapolated"_code,
                        {{"most", glycol_fit_max_temperature, Shown::temperature},
                         {"temperature", mean, Shown::temperature}},
                        {.key = "water.fluid"}});
  }
}

void check_tube_flow(const RatingCase& rated, const WaterFlow& water, Diagnostics& warnings) {
  constexpr double eroding_velocity = 3;  // [m/s]
  if (water.velocity > eroding_velocity) {
    warnings.push_back({"liquid_erodes_tubes"_code,
                        {{"is_water", is_water(rated)},
                         {"velocity", water.velocity, Shown::liquid_velocity},
                         {"most", eroding_velocity, Shown::liquid_velocity}},
                        {.key = "coil.circuits"}});
  }
  // Gnielinski's range. His laminar law has no upper end.
  constexpr double least_prandtl = 0.5;
  constexpr double most_prandtl = 2000;
  const double prandtl = water.fluid.prandtl();
  if (!rated.tubes.coefficient &&
      (prandtl < least_prandtl || (prandtl > most_prandtl && water.re > tube_laminar_re))) {
    warnings.push_back({"tube_prandtl_out_of_range"_code,
                        {{"prandtl", prandtl}, {"least", least_prandtl}, {"most", most_prandtl}},
                        {.key = "water"}});
  }
}

void check_air(const RatingCase& rated, const Rating& rating, Diagnostics& warnings) {
  constexpr double incompressible_mach = 0.3;
  constexpr double incompressible_loss = 0.1;
  constexpr double most_temperature_ratio = 1.5;  // the viscosity then changes by a third
  constexpr double most_corrected_ratio = 2;      // the property-ratio exponents were found up to here
  const AirSupply& air = rated.air;
  const double mach = std::max(mach_number(rating.streams, air, air.inlet),
                               mach_number(rating.streams, air, rating.air_outlet, rating.air_pressure_drop));
  const double loss = rating.air_pressure_drop / air.pressure;
  if (mach > incompressible_mach || loss > incompressible_loss) {
    warnings.push_back(
        {"compressible_air_in_coil"_code, {{"mach", mach}, {"loss", loss, Shown::percent}}, {.key = "air"}});
  }
  const auto [coldest, hottest] = std::minmax(air.inlet.temperature, rating.air_outlet.temperature);
  const bool allowed_for = !air.gas && rated.air_side.heat && rated.air_side.heat->follows_temperatures;
  if (hottest > (allowed_for ? most_corrected_ratio : most_temperature_ratio) * coldest) {
    warnings.push_back(
        {"beyond_mean_properties"_code, {{"ratio", hottest / coldest}}, {.key = "surface.rows"}});
  }
}

void check_condensate(const RatingCase& rated, Diagnostics& warnings) {
  // The trade's limit for room air. Drag goes with the dynamic pressure, so dense air has a lower one.
  constexpr double carry_over_velocity = 2.5;  // [m/s]
  constexpr double room_air_density = 1.25;    // at its coolest [kg/m3]
  const double limit =
      carry_over_velocity * std::min(1.0, std::sqrt(room_air_density / rated.air.inlet_density()));
  constexpr double rounding = 1e-9;
  if (rated.face_velocity() > limit * (1 + rounding)) {
    warnings.push_back(
        {"condensate_carry_over"_code,
         {{"velocity", rated.face_velocity(), Shown::air_velocity}, {"most", limit, Shown::air_velocity}},
         {.key = "air"}});
  }
  if (rated.tubes.temperature < zero_celsius) {
    warnings.push_back(
        {"condensate_may_freeze"_code, {{"freezing_point", zero_celsius, Shown::temperature}}});
  }
}

}  // namespace

void refuse_impossible_flows(const RatingCase& rated, const Streams& streams) {
  constexpr double most_water_velocity = 30;  // [m/s]; each bend then takes 4.5 bar
  if (streams.water && streams.water->velocity > most_water_velocity) {
    throw InputError({.key = "water"}, "impossible_water_velocity"_code,
                     {{"velocity", streams.water->velocity, Shown::liquid_velocity}});
  }
  if (const double mach = mach_number(streams, rated.air, rated.air.inlet); mach >= 1) {
    throw InputError({.key = "air"}, "supersonic_air_in_coil"_code, {{"mach", mach}});
  }
}

void require_liquid_outlet(const RatingCase& rated, double water_outlet_temperature) {
  const Liquid& liquid = rated.tubes.liquid;
  if (rated.tubes.water_mass_flow && liquid.kind != Liquid::Kind::other &&
      (water_outlet_temperature < liquid.min_temperature() ||
       water_outlet_temperature > liquid.max_temperature())) {
    throw InputError({.key = "water"}, "outlet_not_liquid"_code,
                     {{"is_water", is_water(rated)},
                      {"temperature", water_outlet_temperature, Shown::temperature},
                      {"range", Datum(std::vector{liquid.min_temperature(), liquid.max_temperature()},
                                      Shown::temperature)}});
  }
}

Diagnostics failed_assumptions(const RatingCase& rated, const Rating& rating) {
  Diagnostics warnings;
  if (rating.streams.water) {
    check_liquid(rated, rating, warnings);
    check_tube_flow(rated, *rating.streams.water, warnings);
  }
  check_air(rated, rating, warnings);
  if (rating.wet_share > 0) check_condensate(rated, warnings);
  if (const auto& gas = rated.air.flue_gas) {
    add_new(warnings, flue_gas_warnings(*gas, rated.coil.surface,
                                        {rated.air.pressure, rating.streams.point.heating.value(),
                                         rating.fin_roots.coldest, rating.h}));
  }
  return warnings;
}

}  // namespace finflow
