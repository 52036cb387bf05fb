#include "rating/coil/reduction.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/areas.hpp"
#include "rating/coil/assumptions.hpp"
#include "rating/coil/root.hpp"
#include "rating/coil/streams.hpp"

namespace finflow {
namespace {

// Beyond it the outlet temperatures say nothing of h.
constexpr double most_reduced_ntu = 20;

// Signed: what the air gives up, less what the condensate carries off.
double air_side_heat(const RatingCase& rated, const Streams& streams, MoistAir outlet) {
  const double condensate = streams.dry_air_flow * (rated.air.inlet.humidity_ratio - outlet.humidity_ratio);
  return streams.air_capacity() * (rated.air.inlet.temperature - outlet.temperature) +
         condensate * (vapour_enthalpy(outlet.temperature) - condensate_enthalpy(outlet.temperature));
}

void reduce_dry(const RatingCase& rated, const Streams& streams, double heat, Reduction& reduced) {
  // The outlet temperatures that go with the adopted heat rate, so that the two streams agree.
  const Terminals ends = dry_exchanger(rated, streams, 1).terminals(heat);
  const auto correction = lmtd_correction(streams.circuitry, ends, most_reduced_ntu);
  if (!correction) {
    reduced.flags.emplace_back("heat_beyond_circuitry"_code);
    return;
  }
  reduced.ua = std::abs(heat) / (*correction * ends.log_mean_difference());
  reduced.h = air_coefficient(rated.coil, 1 / *reduced.ua - streams.inner.sum());
  if (!reduced.h) reduced.flags.emplace_back("no_resistance_left_for_air"_code);
}

CoilOutlet settled_wet_outlet(const RatingCase& rated, const Streams& streams, double h) {
  constexpr int most_sweeps = 5000;
  constexpr double settled_change = 1e-10;
  const WetExchanger exchanger = wet_exchanger(rated, streams, h);
  WetCoil coil(streams.circuitry, rated.air.inlet, exchanger);
  double previous = 0;
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    const CoilOutlet outlet = coil.sweep(exchanger);
    if (std::abs(outlet.heat_rate - previous) <= settled_change * outlet.heat_rate) return outlet;
    previous = outlet.heat_rate;
  }
  throw Error("coil_network_unsettled"_code, {{"wet", true}});
}

void reduce_wet(const RatingCase& rated, const Streams& streams, double heat, Reduction& reduced) {
  const double h_per_ntu = streams.air_capacity() / rated.coil.air_side_area();
  const auto miss = [&](double h) {
    return h == 0 ? -heat : settled_wet_outlet(rated, streams, h).heat_rate - heat;
  };
  double high = h_per_ntu;
  while (miss(high) < 0) {
    high *= 2;
    if (high > 2 * most_reduced_ntu * h_per_ntu) {
      reduced.flags.emplace_back("heat_beyond_wet_coil"_code);
      return;
    }
  }
  reduced.h = root_between(miss, 0, high);
  reduced.ua = dry_exchanger(rated, streams, *reduced.h).ua;
}

Reduction reduce_reading(const Coil& coil, const RigReading& reading, const ReductionRules& rules) {
  const RatingCase rated{.coil = coil, .air = reading.air, .tubes = reading.tubes, .air_side = {}};
  const Streams streams = streams_of(rated, reading.air_outlet_temperature, reading.water_outlet_temperature);
  const MoistAir inlet = reading.air.inlet;
  const double direction = inlet.temperature > reading.tubes.temperature ? 1 : -1;

  Reduction reduced;
  reduced.re = streams.point.re;
  reduced.prandtl = streams.point.prandtl;
  // A coil above the dew point cannot change the humidity, whatever the hygrometers say.
  const double outlet_humidity = reading.air_outlet_humidity_ratio.value_or(inlet.humidity_ratio);
  reduced.wet = may_condense(rated) && outlet_humidity < inlet.humidity_ratio;
  const MoistAir outlet{reading.air_outlet_temperature, reduced.wet ? outlet_humidity : inlet.humidity_ratio};
  reduced.heat_rate = reduced.air_heat_rate = direction * air_side_heat(rated, streams, outlet);
  if (streams.water) {
    reduced.water_re = streams.water->re;
    reduced.water_heat_rate =
        direction * streams.water_capacity * (reading.water_outlet_temperature - reading.tubes.temperature);
    if (rules.basis == HeatRateBasis::water) reduced.heat_rate = *reduced.water_heat_rate;
    if (rules.basis == HeatRateBasis::mean)
      reduced.heat_rate = (reduced.air_heat_rate + *reduced.water_heat_rate) / 2;
    reduced.imbalance = reduced.air_heat_rate / *reduced.water_heat_rate - 1;
    if (!(std::abs(*reduced.imbalance) <= rules.tolerance)) {
      reduced.flags.push_back({"heat_imbalance"_code,
                               {{"tolerance", rules.tolerance, Shown::percent}},
                               {.key = "reduce.tolerance"}});
    }
  }

  try {
    refuse_impossible_flows(rated, streams);
    if (reduced.heat_rate <= 0) {
      reduced.flags.emplace_back("no_heat_in_reading"_code);
    } else if (reduced.wet) {
      reduce_wet(rated, streams, reduced.heat_rate, reduced);
    } else {
      reduce_dry(rated, streams, direction * reduced.heat_rate, reduced);
    }
  } catch (const InputError& error) {
    reduced.flags.push_back({"impossible_reading"_code, {{"cause", error.diagnostic}}});
  }
  if (reduced.ua) {
    reduced.u = *reduced.ua / coil.air_side_area();
  }
  if (reduced.h) {
    reduced.nu = *reduced.h * mesh::reference_length(coil.surface) / streams.air.conductivity;
    reduced.j = *reduced.h / streams.h_per_j();
  }
  if (const auto drop = reading.air_pressure_drop) {
    const PressureTerms terms = pressure_terms(rated, streams, outlet, *drop);
    reduced.f_fanning = (*drop - terms.other(false)) / terms.friction;
    reduced.f_with_end_losses = (*drop - terms.other(true)) / terms.friction;
  }
  return reduced;
}

// The state that the unmeasured outlet must have, if `reduced` is right.
void balance_outlet(const RatingCase& rated, const Reduction& reduced, RigReading& reading) {
  const Streams streams = streams_of(rated, reading.air_outlet_temperature, reading.water_outlet_temperature);
  const double air_in = reading.air.inlet.temperature;
  const double water_in = reading.tubes.temperature;
  const double into_water = air_in > water_in ? reduced.heat_rate : -reduced.heat_rate;
  const auto between_inlets = [&](double temperature) {
    return std::clamp(temperature, std::min(air_in, water_in), std::max(air_in, water_in));
  };
  if (reading.unmeasured == RigReading::Outlet::water) {
    reading.water_outlet_temperature = between_inlets(water_in + into_water / streams.water_capacity);
  } else if (reduced.wet && reduced.h) {
    const MoistAir outlet = settled_wet_outlet(rated, streams, *reduced.h).air;
    reading.air_outlet_temperature = outlet.temperature;
    reading.air_outlet_humidity_ratio = outlet.humidity_ratio;
  } else {
    reading.air_outlet_temperature = between_inlets(air_in - into_water / streams.air_capacity());
  }
}

// The outlet only sets the stream's properties, so a few passes settle it. There is no balance to check.
Reduction reduce_one_sided(const Coil& coil, RigReading reading, const ReductionRules& rules) {
  constexpr int passes = 5;
  const RatingCase rated{.coil = coil, .air = reading.air, .tubes = reading.tubes, .air_side = {}};
  const bool lacks_air = reading.unmeasured == RigReading::Outlet::air;
  if (lacks_air) {
    reading.air_outlet_temperature = reading.air.inlet.temperature;
    reading.air_outlet_humidity_ratio = 0;  // so the first pass finds whether the coil is wet
  } else {
    reading.water_outlet_temperature = reading.tubes.temperature;
  }
  Reduction reduced = reduce_reading(coil, reading, rules);
  for (int pass = 0; pass < passes; ++pass) {
    balance_outlet(rated, reduced, reading);
    reduced = reduce_reading(coil, reading, rules);
  }
  if (lacks_air) reduced.air_heat_rate = NAN;
  if (!lacks_air) reduced.water_heat_rate.reset();
  reduced.imbalance.reset();
  std::erase_if(reduced.flags, [](const Diagnostic& flag) { return flag.code == "heat_imbalance"_code; });
  return reduced;
}

}  // namespace

std::vector<Reduction> reduce_readings(const Coil& coil, const std::vector<ReadingRow>& rows,
                                       const ReductionRules& rules) {
  std::vector<Reduction> all;
  for (const ReadingRow& row : rows) {
    const bool is_whole = row.reading.unmeasured == RigReading::Outlet::none;
    Reduction& reduced = all.emplace_back(row.problem ? Reduction{}
                                          : is_whole  ? reduce_reading(coil, row.reading, rules)
                                                      : reduce_one_sided(coil, row.reading, rules));
    reduced.line = row.line;
    if (row.problem) reduced.flags = {*row.problem};
  }
  return all;
}

}  // namespace finflow
