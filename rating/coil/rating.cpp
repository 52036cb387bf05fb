#include "rating/coil/rating.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/properties/air.hpp"
#include "base/properties/water.hpp"
#include "rating/coil/air_side.hpp"

namespace finflow {
namespace {

constexpr double settled_share = 1e-10;  // of the difference between the inlet temperatures
constexpr double settled_floor = 1e-10;  // [K]

struct ThermalState {
  CoilOutlet outlet;
  bool converged = false;
};

// Repeats outlet = step(streams, outlet), with the properties following the temperatures.
template <typename Step>
ThermalState settle_temperatures(const RatingCase& rated, CoilOutlet outlet, int most_steps, Step step) {
  const double tolerance =
      settled_floor + settled_share * std::abs(rated.air.inlet.temperature - rated.tubes.temperature);
  for (int taken = 0; taken < most_steps; ++taken) {
    const CoilOutlet next = step(streams_of(rated, outlet.air.temperature, outlet.water_temperature), outlet);
    const double change = std::abs(next.air.temperature - outlet.air.temperature) +
                          std::abs(next.water_temperature - outlet.water_temperature);
    outlet = next;
    if (!(change > tolerance)) {
      return {outlet, std::isfinite(change)};
    }
  }
  return {outlet, false};
}

ThermalState settle_dry(const RatingCase& rated, const AirSideChoice& choice) {
  constexpr int most_steps = 300;
  const CoilOutlet start{.air = rated.air.inlet, .water_temperature = rated.tubes.temperature};
  return settle_temperatures(rated, start, most_steps, [&](const Streams& streams, const CoilOutlet&) {
    const double h = blended_j(choice, Symbols(rated.coil.surface, streams.point), 0) * streams.h_per_j();
    const DryExchanger exchanger = dry_exchanger(rated, streams, h);
    const double heat = heat_by_effectiveness(exchanger);
    const Terminals ends = exchanger.terminals(heat);
    return CoilOutlet{.air = {ends.air_out, rated.air.inlet.humidity_ratio},
                      .water_temperature = ends.water_out,
                      .heat_rate = heat};
  });
}

ThermalState settle_wet(const RatingCase& rated, const AirSideChoice& choice, const CoilOutlet& start) {
  constexpr int most_steps = 5000;
  std::optional<WetCoil> coil;
  return settle_temperatures(rated, start, most_steps, [&](const Streams& streams, const CoilOutlet& last) {
    const double h =
        blended_j(choice, Symbols(rated.coil.surface, streams.point), last.wet_share) * streams.h_per_j();
    const WetExchanger exchanger = wet_exchanger(rated, streams, h);
    if (!coil) {
      coil.emplace(streams.circuitry, rated.air.inlet, exchanger);
    }
    return coil->sweep(exchanger);
  });
}

void add_heat_rates(const RatingCase& rated, const CoilOutlet& outlet, Rating& rating) {
  const MoistAir inlet = rated.air.inlet;
  const Streams& streams = rating.streams;
  rating.heat_rate = std::abs(outlet.heat_rate);
  rating.sensible_heat = rating.heat_rate;
  rating.wet_share = outlet.wet_share;
  rating.air_outlet = outlet.air;
  rating.water_outlet_temperature = outlet.water_temperature;
  rating.effectiveness = rating.heat_rate / greatest_heat_rate(rated);
  if (outlet.wet_share > 0) {
    rating.condensate =
        std::max(0.0, streams.dry_air_flow * (inlet.humidity_ratio - outlet.air.humidity_ratio));
    const double leaving_capacity = streams.air_capacity() - rating.condensate * vapour_specific_heat;
    rating.sensible_heat =
        std::min(rating.heat_rate, leaving_capacity * (inlet.temperature - outlet.air.temperature));
    const double wet_length = rated.coil.tube_length * rated.coil.surface.rows * outlet.wet_share;
    rating.streams.point.film_reynolds =
        2 * rating.condensate / (wet_length * liquid_water(outlet.air.temperature).viscosity);
  }
}

void add_pressure_drop(const RatingCase& rated, const AirSideChoice& choice, Rating& rating) {
  // The outlet density depends on the drop. Up to this share of the pressure each pass more than halves the
  // error.
  constexpr double most_share = 0.25;
  constexpr int passes = 40;
  const double wet_f_share = choice.wet && choice.wet->f_fanning ? rating.wet_share : 0;
  double previous = -1;
  double& drop = rating.air_pressure_drop;
  for (int pass = 0; pass < passes && std::abs(drop - previous) > 1e-12 * std::abs(drop); ++pass) {
    const PressureTerms terms = pressure_terms(rated, rating.streams, rating.air_outlet, drop);
    const double dry_other = terms.other(choice.friction.value().f_includes_end_losses);
    const double wet_other = choice.wet ? terms.other(choice.wet->f_includes_end_losses) : 0;
    previous = drop;
    drop = terms.friction * rating.f_fanning + std::lerp(dry_other, wet_other, wet_f_share);
    if (!(drop < most_share * rated.air.pressure)) {
      throw InputError({.key = "air"},
                       fmt::format("the air would lose over {:g} % of its pressure", 100 * most_share),
                       "reduce the flow or enlarge the face");
    }
  }
  const double volume_flow =
      rating.streams.air_mass_flow / moist_air_properties(rated.air.inlet, rated.air.pressure).density;
  rating.fan_power = drop * volume_flow / rated.air.fan_efficiency;
}

void check_water(const RatingCase& rated, Rating& rating) {
  if (!rated.tubes.water_mass_flow) {
    return;
  }
  const double outlet = rating.water_outlet_temperature;
  if (outlet < water_min_temperature || outlet > water_max_temperature) {
    throw InputError(
        {.key = "water"},
        fmt::format(
            "the water would leave at {:.1f} C, outside the 0 to 200 C at which it is taken as liquid",
            outlet - zero_celsius),
        "raise its flow");
  }
  const double boiling_pressure = saturation_pressure(std::max(outlet, rated.tubes.temperature));
  if (boiling_pressure > standard_atmosphere) {
    rating.warnings.push_back(
        fmt::format("the water boils unless it is kept above {:.3g} bar absolute", boiling_pressure / 1e5));
  }
}

void add_warnings(const RatingCase& rated, const AirSideChoice& choice, Rating& rating) {
  const bool wet = rating.wet_share > 0;
  for (const SurfaceCorrelation* correlation : correlations_in_use(choice, wet)) {
    const Prediction prediction = predict(*correlation, rated.coil.surface, rating.streams.point);
    rating.in_range = rating.in_range && prediction.in_range;
    for (const std::string& warning : prediction.warnings) {
      rating.warnings.push_back(correlation->name + ": " + warning);
    }
  }
  if (wet && !choice.wet) {
    rating.warnings.emplace_back(
        "the wet fins are rated with the dry j and f, so the pressure drop is too low; "
        "air_side.wet_correlation names a wet one");
  }
  if (wet && rated.tubes.temperature < zero_celsius) {
    rating.warnings.emplace_back(
        "the tubes are below 0 C, but the condensate is taken as liquid: frost is not rated");
  }
  if (!rating.converged) {
    rating.warnings.emplace_back(
        "the temperatures did not settle, as when Re lies on a step in the correlation; change the flow "
        "slightly");
  }
}

}  // namespace

Rating rate_coil(const RatingCase& rated) {
  const AirSideChoice choice = settled_air_side(rated);
  ThermalState state = settle_dry(rated, choice);
  if (may_condense(rated)) {
    const ThermalState wet = settle_wet(rated, choice, state.outlet);
    if (wet.outlet.wet_share > 0 || !wet.converged) {
      state = wet;
    }
  }

  Rating rating;
  rating.converged = state.converged;
  rating.streams = streams_of(rated, state.outlet.air.temperature, state.outlet.water_temperature);
  add_heat_rates(rated, state.outlet, rating);
  check_water(rated, rating);
  const Symbols symbols(rated.coil.surface, rating.streams.point);
  rating.j = blended_j(choice, symbols, rating.wet_share);
  rating.f_fanning = blended_f(choice, symbols, rating.wet_share);
  rating.h = rating.j * rating.streams.h_per_j();
  rating.air_resistance = air_resistance(rated.coil, rating.h);
  rating.ua = 1 / (rating.air_resistance + rating.streams.inner.sum());
  add_pressure_drop(rated, choice, rating);
  rating.heat_correlation = choice.heat.value().name;
  rating.friction_correlation = choice.friction.value().name;
  rating.wet_correlation = rating.wet_share > 0 && choice.wet ? choice.wet->name : "";
  add_warnings(rated, choice, rating);
  return rating;
}

double greatest_heat_rate(const RatingCase& rated) {
  const MoistAir inlet = rated.air.inlet;
  const double coldest = rated.tubes.temperature;
  const Streams streams = streams_of(rated, coldest, inlet.temperature);
  const double difference = std::abs(inlet.temperature - coldest);
  const double condensed =
      std::max(0.0, inlet.humidity_ratio - saturation_humidity_ratio(coldest, rated.air.pressure));
  const double latent =
      streams.dry_air_flow * condensed * (vapour_enthalpy(coldest) - condensate_enthalpy(coldest));
  return std::min(streams.air_capacity() * difference + latent, streams.water_capacity * difference);
}

std::optional<LmtdRating> rate_by_lmtd(const RatingCase& rated, const Rating& rating) {
  if (rating.wet_share > 0) {
    return std::nullopt;
  }
  const DryExchanger exchanger = dry_exchanger(rated, rating.streams, rating.h);
  const double heat = heat_by_lmtd(exchanger);
  const Terminals ends = exchanger.terminals(heat);
  return LmtdRating{
      .heat_rate = std::abs(heat),
      .log_mean_difference = ends.log_mean_difference(),
      .correction = lmtd_correction(exchanger.circuitry, ends, 2 * exchanger.ua / exchanger.air_capacity)};
}

}  // namespace finflow
