#include "rating/coil/effectiveness.hpp"

#include <algorithm>
#include <cmath>

#include "base/diagnostic/error.hpp"
#include "rating/coil/root.hpp"

namespace finflow {
namespace {

// Returns the effectiveness. In the settled coil, visit(air, water) is called at both ends of each element.
template <typename Visit>
double settle_group(Circuitry circuitry, double ntu, double capacity_ratio, Visit visit) {
  constexpr int lanes = 32;  // within 1e-4 of the closed forms
  constexpr int most_sweeps = 200'000;
  // The air enters at 0 and the water at 1.
  TubeNetwork<double> network(circuitry, lanes, 0.0);
  const double ratio = capacity_ratio * network.air_share() / network.water_share();
  const double water_approach = -std::expm1(ratio * std::expm1(-ntu / circuitry.rows));
  const double air_approach = ratio > 0 ? water_approach / ratio : -std::expm1(-ntu / circuitry.rows);
  const auto element = [=](double air_in, double& water, double& air_out) {
    const double difference = water - air_in;
    air_out = air_in + air_approach * difference;
    water -= water_approach * difference;
  };
  double previous = 0;
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    network.sweep(1, element);
    const double outlet = std::reduce(network.outlet().begin(), network.outlet().end()) * network.air_share();
    // The last row first feels the air's inlet after as many sweeps as there are rows.
    if (sweep >= circuitry.rows && std::abs(outlet - previous) <= 1e-13 * outlet) {
      network.sweep(1, [&](double air_in, double& water, double& air_out) {
        visit(air_in, water);
        element(air_in, water, air_out);
        visit(air_in, water);
      });
      return outlet;
    }
    previous = outlet;
  }
  throw Error("coil_network_unsettled"_code, {{"wet", false}});
}

template <typename Visit>
double settle_network(Circuitry circuitry, double ntu, double capacity_ratio, Visit visit) {
  double effectiveness = 0;
  for (const CircuitGroup& group : groups_of(circuitry)) {
    const double ratio = capacity_ratio * group.face_share / group.water_share;
    effectiveness += group.face_share * settle_group(group.circuitry, ntu, ratio, visit);
  }
  return effectiveness;
}

}  // namespace

double air_effectiveness(Circuitry circuitry, double ntu, double capacity_ratio) {
  if (capacity_ratio == 0 || ntu == 0) {
    return -std::expm1(-ntu);
  }
  return settle_network(circuitry, ntu, capacity_ratio, [](double /*air*/, double /*water*/) {});
}

TemperatureSpan bore_temperatures(const DryExchanger& exchanger, double film_resistance) {
  const double ntu = exchanger.ua / exchanger.air_capacity;
  // Of the difference between the water and the air that reaches a row, this share lies across the film.
  const int rows = exchanger.circuitry.rows;
  const double film_share = -std::expm1(-ntu / rows) * rows * exchanger.air_capacity * film_resistance;
  TemperatureSpan span{std::max(exchanger.air_in, exchanger.water_in),
                       std::min(exchanger.air_in, exchanger.water_in)};
  settle_network(exchanger.circuitry, ntu, exchanger.air_capacity / exchanger.water_capacity,
                 [&](double air, double water) {
                   const double wall =
                       std::lerp(exchanger.air_in, exchanger.water_in, std::lerp(water, air, film_share));
                   span = {std::min(span.coldest, wall), std::max(span.hottest, wall)};
                 });
  return span;
}

double Terminals::log_mean_difference() const {
  const double first = std::abs(air_in - water_out);
  const double second = std::abs(air_out - water_in);
  return first == second ? first : (first - second) / std::log1p((first - second) / second);
}

std::optional<double> lmtd_correction(Circuitry circuitry, const Terminals& ends, double most_ntu) {
  const double air_change = ends.air_in - ends.air_out;
  const double wanted = air_change / (ends.air_in - ends.water_in);
  const double capacity_ratio = (ends.water_out - ends.water_in) / air_change;
  if (!(wanted > 0 && wanted < 1 && capacity_ratio >= 0 && wanted * capacity_ratio < 1)) {
    return std::nullopt;
  }
  const double counterflow_ntu = std::abs(air_change) / ends.log_mean_difference();
  const auto miss = [&](double ntu) { return air_effectiveness(circuitry, ntu, capacity_ratio) - wanted; };
  // Small steps, since several passes in parallel flow are at their best at a finite NTU.
  const double growth = circuitry.counterflow ? 1.5 : 1.05;
  double low = counterflow_ntu;
  if (miss(low) >= 0) {
    return 1;
  }
  while (low < most_ntu) {
    const double high = std::min(low * growth, most_ntu);
    if (miss(high) >= 0) {
      return counterflow_ntu / root_between(miss, low, high);
    }
    low = high;
  }
  return std::nullopt;
}

Terminals DryExchanger::terminals(double heat_rate) const {
  return {air_in, air_in - heat_rate / air_capacity, water_in, water_in + heat_rate / water_capacity};
}

double heat_by_effectiveness(const DryExchanger& exchanger) {
  const double air = exchanger.air_capacity;
  return air * (exchanger.air_in - exchanger.water_in) *
         air_effectiveness(exchanger.circuitry, exchanger.ua / air, air / exchanger.water_capacity);
}

double heat_by_lmtd(const DryExchanger& exchanger) {
  const double most =
      std::min(exchanger.air_capacity, exchanger.water_capacity) * (exchanger.air_in - exchanger.water_in);
  const double most_ntu = 1.5 * exchanger.ua / exchanger.air_capacity;
  // Q - UA F dT_lm, for Q as a share of the most that there could be.
  const auto miss = [&](double share) {
    const Terminals ends = exchanger.terminals(share * most);
    const double correction = lmtd_correction(exchanger.circuitry, ends, most_ntu).value_or(0);
    return share - exchanger.ua * correction * ends.log_mean_difference() / std::abs(most);
  };
  constexpr double margin = 1e-9;  // at either end the terminal differences are lost in rounding
  if (miss(1 - margin) <= 0) {
    return most;
  }
  return miss(margin) >= 0 ? 0 : most * root_between(miss, margin, 1 - margin);
}

}  // namespace finflow
