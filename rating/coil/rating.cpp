#include "rating/coil/rating.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>

#include "base/properties/liquid.hpp"
#include "rating/coil/air_side.hpp"
#include "rating/coil/assumptions.hpp"
#include "rating/coil/root.hpp"

namespace finflow {
namespace {

constexpr double settled_share = 1e-10;  // of the difference between the inlet temperatures
constexpr double settled_floor = 1e-10;  // [K]

struct ThermalState {
  CoilOutlet outlet;
  double j = 0;
  bool converged = false;
  bool on_step = false;  // j lies between the two sides of a step in its correlation
};

// The outlet state that follows from the streams and the air-side h.
using ThermalStep = std::function<CoilOutlet(const Streams&, double)>;

// Repeats a step, with the properties and j following the temperatures.
class ThermalIteration {
 public:
  ThermalIteration(const RatingCase& rated, const AirSideChoice& choice, int most_steps, ThermalStep step)
      : rated_(rated), choice_(choice), most_steps_(most_steps), step_(std::move(step)) {}

  // At a step in j, each side's j can move Re to the other side. The coil then settles on the step, with the
  // j between the two that holds it there.
  ThermalState settle(const CoilOutlet& start) {
    ThermalState state = repeat(start, std::nullopt);
    if (state.converged || reversals_ < most_reversals) return state;
    const auto surplus = [&](double j) {
      state = repeat(state.outlet, j);
      return law_j(streams_at(state.outlet), state.outlet) / j - 1;
    };
    constexpr double widening = 1.05;
    const double low = std::min(swing_[0], swing_[1]) / widening;
    const double high = std::max(swing_[0], swing_[1]) * widening;
    if (surplus(low) * surplus(high) > 0) return {.outlet = state.outlet, .j = state.j};
    const bool on_step = std::abs(surplus(root_between(surplus, low, high))) > least_swing;
    state.on_step = on_step;
    return state;
  }

 private:
  static constexpr int most_reversals = 12;
  static constexpr double least_swing = 1e-7;  // as a share of j

  [[nodiscard]] Streams streams_at(const CoilOutlet& outlet) const {
    return streams_of(rated_, outlet.air.temperature, outlet.water_temperature);
  }

  [[nodiscard]] double law_j(const Streams& streams, const CoilOutlet& outlet) const {
    return blended_factor(AirSideFactor::heat_transfer, choice_, Symbols(rated_.coil.surface, streams.point),
                          outlet.wet_share);
  }

  // Gives up early if j keeps swinging to and fro.
  ThermalState repeat(const CoilOutlet& start, std::optional<double> held_j) {
    const double tolerance =
        settled_floor + settled_share * std::abs(rated_.air.inlet.temperature - rated_.tubes.temperature);
    ThermalState state{.outlet = start};
    double last_move = 0;
    for (int taken = 0; taken < most_steps_ && (held_j || reversals_ < most_reversals); ++taken) {
      const Streams streams = streams_at(state.outlet);
      const double j = held_j ? *held_j : law_j(streams, state.outlet);
      if (const double move = j - state.j; taken > 0 && std::abs(move) > least_swing * j) {
        if (move * last_move < 0) swing_.at(++reversals_ % 2) = state.j;
        last_move = move;
      }
      const CoilOutlet next = step_(streams, j * streams.h_per_j());
      const double change = std::abs(next.air.temperature - state.outlet.air.temperature) +
                            std::abs(next.water_temperature - state.outlet.water_temperature);
      state = {.outlet = next, .j = j, .converged = change <= tolerance};
      if (!(change > tolerance)) break;
    }
    return state;
  }

  const RatingCase& rated_;
  const AirSideChoice& choice_;
  int most_steps_;
  ThermalStep step_;
  int reversals_ = 0;
  std::array<double, 2> swing_{};  // j at the last two reversals
};

ThermalState settle_dry(const RatingCase& rated, const AirSideChoice& choice) {
  constexpr int most_steps = 300;
  const auto step = [&](const Streams& streams, double h) {
    const DryExchanger exchanger = dry_exchanger(rated, streams, h);
    const double heat = heat_by_effectiveness(exchanger);
    const Terminals ends = exchanger.terminals(heat);
    return CoilOutlet{.air = {ends.air_out, rated.air.inlet.humidity_ratio},
                      .water_temperature = ends.water_out,
                      .heat_rate = heat};
  };
  return ThermalIteration(rated, choice, most_steps, step)
      .settle({.air = rated.air.inlet, .water_temperature = rated.tubes.temperature});
}

ThermalState settle_wet(const RatingCase& rated, const AirSideChoice& choice, const CoilOutlet& start) {
  constexpr int most_steps = 5000;
  std::optional<WetCoil> coil;
  const auto step = [&](const Streams& streams, double h) {
    const WetExchanger exchanger = wet_exchanger(rated, streams, h);
    if (!coil) {
      coil.emplace(streams.circuitry, rated.air.inlet, exchanger);
    }
    return coil->sweep(exchanger);
  };
  return ThermalIteration(rated, choice, most_steps, step).settle(start);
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
    rating.wet_fin_efficiency = outlet.wet_fin_efficiency;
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
  constexpr double settled_drop = 1e-12;
  const double wet_f_share = choice.wet && choice.wet->f_fanning ? rating.wet_share : 0;
  double previous = -1;
  double& drop = rating.air_pressure_drop;
  for (int pass = 0; pass < passes && std::abs(drop - previous) > settled_drop * std::abs(drop); ++pass) {
    const PressureTerms terms = pressure_terms(rated, rating.streams, rating.air_outlet, drop);
    const double dry_other = terms.other(choice.friction.value().f_includes_end_losses);
    const double wet_other = choice.wet ? terms.other(choice.wet->f_includes_end_losses) : 0;
    previous = drop;
    drop = terms.friction * rating.f_fanning + std::lerp(dry_other, wet_other, wet_f_share);
    if (!(drop < most_share * rated.air.pressure)) {
      throw InputError({.key = "air"}, "air_loses_too_much_pressure"_code,
                       {{"most", most_share, Shown::percent}});
    }
  }
  rating.fan_power = drop * rated.air_volume_flow() / rated.air.fan_efficiency;
}

void add_wet_warnings(const RatingCase& rated, const AirSideChoice& choice, Rating& rating) {
  const Place place{.key = "air_side.wet_correlation"};
  if (!choice.wet) {
    rating.warnings.push_back({"wet_fins_rated_dry"_code, {}, place});
    return;
  }
  const Symbols symbols(rated.coil.surface, rating.streams.point);
  if (choice.wet_is_borrowed) {
    const auto effect = [&](AirSideFactor factor) {
      return blended_factor(factor, choice, symbols, 1) / blended_factor(factor, choice, symbols, 0);
    };
    rating.in_range = rating.in_range && applies_to(*choice.wet, rated.coil.surface);
    rating.warnings.push_back({"wet_effect_borrowed"_code,
                               {{"correlation", choice.wet->name},
                                {"type", choice.wet->fins},
                                {"j_ratio", effect(AirSideFactor::heat_transfer)},
                                {"f_ratio", effect(AirSideFactor::friction)}},
                               place});
  }
  if (choice.wet_is_carried_on && range_excess(*choice.wet, symbols) > 0)
    rating.warnings.push_back({"wet_effect_carried_on"_code, {{"correlation", choice.wet->name}}, place});
}

void add_warnings(const RatingCase& rated, const AirSideChoice& choice, Rating& rating) {
  const bool wet = rating.wet_share > 0;
  for (const SurfaceCorrelation* correlation : correlations_in_use(choice, wet)) {
    const Prediction prediction = predict(*correlation, rated.coil.surface, rating.streams.point);
    rating.in_range = rating.in_range && prediction.in_range;
    for (const Diagnostic& warning : prediction.warnings) {
      rating.doubts_air_side = rating.doubts_air_side || warning.code != "source_is_uncertain"_code;
      rating.warnings.push_back(
          {"air_side_warning"_code, {{"correlation", correlation->name}, {"cause", warning}}, warning.place});
    }
  }
  if (wet) add_wet_warnings(rated, choice, rating);
  if (rating.converged) {
    add_new(rating.warnings, failed_assumptions(rated, rating));
    rating.doubts_air_side = rating.doubts_air_side ||
                             has_code(rating.warnings, "compressible_air_in_coil"_code) ||
                             has_code(rating.warnings, "beyond_mean_properties"_code);
  } else {
    rating.warnings.emplace_back("rating_not_settled"_code);
  }
}

}  // namespace

Rating rate_coil(const RatingCase& rated) {
  const AirSideChoice choice = settled_air_side(rated);
  refuse_impossible_flows(rated, inlet_streams(rated));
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
  require_liquid_outlet(rated, rating.water_outlet_temperature);
  const Symbols symbols(rated.coil.surface, rating.streams.point);
  rating.j = state.j;
  rating.f_fanning = blended_factor(AirSideFactor::friction, choice, symbols, rating.wet_share);
  rating.h = rating.j * rating.streams.h_per_j();
  rating.air_resistance = air_resistance(rated.coil, rating.h);
  rating.ua = 1 / (rating.air_resistance + rating.streams.inner.sum());
  rating.bore = state.outlet.bore;
  if (rating.converged && rating.streams.water && rating.wet_share == 0) {
    rating.bore =
        bore_temperatures(dry_exchanger(rated, rating.streams, rating.h), rating.streams.inner.film);
  }
  if (rating.converged && rated.air.flue_gas) {
    rating.fin_roots =
        bore_temperatures(dry_exchanger(rated, rating.streams, rating.h), rating.streams.inner.sum());
  }
  add_pressure_drop(rated, choice, rating);
  rating.heat_correlation = choice.heat.value().name;
  rating.friction_correlation = choice.friction.value().name;
  rating.wet_correlation = rating.wet_share > 0 && choice.wet ? choice.wet->name : "";
  add_warnings(rated, choice, rating);
  if (state.on_step) rating.warnings.push_back({"rating_on_step"_code, {{"re", symbols.re}}});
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

}  // namespace finflow
