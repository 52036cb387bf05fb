#include "rating/coil/wet_coil.hpp"

#include <algorithm>
#include <cmath>

#include "rating/coil/root.hpp"

namespace finflow {
namespace {

// With the saturation line taken as straight, meeting the air's humidity at T_dew, a wet surface at T gains
//   h (T_air - T) + h B (T_dew - T) = h (1 + B) (T_drive - T),
// so the wet part of the fin is an ordinary fin with a larger h. Temperatures below are above the water's.
struct LinearWetFin {
  const WetSurface& surface;
  double air;
  double dew;
  double latent_ratio;  // B

  struct State {
    double wet_share;
    double heat;
    double root;
    double warmest;         // of the wet area
    double wet_depression;  // mean of T_dew - T over the wet area
  };

  [[nodiscard]] double drive() const { return (air + latent_ratio * dew) / (1 + latent_ratio); }
  [[nodiscard]] double wet_length() const { return surface.fin_length * std::sqrt(1 + latent_ratio); }

  // The fin that reaches the dew point at this share of its length.
  [[nodiscard]] State wet_up_to(double share) const {
    const double dry = surface.fin_length;
    const double wet = wet_length();
    const double edge = drive() - dew;
    const double edge_slope = (air - dew) * dry * std::tanh(dry * (1 - share));
    const double root = edge * std::cosh(wet * share) + edge_slope / wet * std::sinh(wet * share);
    const double root_slope = edge * wet * std::sinh(wet * share) + edge_slope * std::cosh(wet * share);
    const double fin = surface.fin_share;
    const double depression =
        fin * ((root_slope - edge_slope) / (wet * wet) - share * edge) + (1 - fin) * (root - edge);
    return {.wet_share = share,
            .heat = surface.h * (fin * root_slope / (dry * dry) + (1 - fin) * (1 + latent_ratio) * root),
            .root = drive() - root,
            .warmest = dew,
            .wet_depression = depression / (fin * share + 1 - fin)};
  }

  [[nodiscard]] State wholly_wet() const {
    const double efficiency = 1 - surface.fin_share * (1 - std::tanh(wet_length()) / wet_length());
    const double wet_h = surface.h * (1 + latent_ratio);
    const double heat = drive() / (surface.inner_resistance + 1 / (efficiency * wet_h));
    const double root = heat * surface.inner_resistance;
    return {.wet_share = 1,
            .heat = heat,
            .root = root,
            .warmest = drive() - (drive() - root) / std::cosh(wet_length()),
            .wet_depression = heat / wet_h - (drive() - dew)};
  }

  [[nodiscard]] State solve() const {
    const auto imbalance = [this](double share) {
      const State state = wet_up_to(share);
      return state.root - state.heat * surface.inner_resistance;
    };
    if (imbalance(1) >= 0) {
      return wholly_wet();
    }
    return wet_up_to(imbalance(0) <= 0 ? 0 : root_between(imbalance, 0, 1));
  }
};

constexpr int wet_coil_lanes = 8;
constexpr double most_ntu_per_step = 0.5;
constexpr double most_steps_per_row = 1000;

// What a kilogram of dry air has lost on its way through one row.
struct AirLoss {
  double heat = 0;                 // to the water [J/kg]
  double condensate = 0;           // [kg/kg]
  double condensate_enthalpy = 0;  // [J/kg of dry air]
  double wet_share = 0;
  double wet_efficiency = 0;  // times that share

  [[nodiscard]] AirLoss plus(double weight, const AirLoss& more) const {
    return {heat + weight * more.heat, condensate + weight * more.condensate,
            condensate_enthalpy + weight * more.condensate_enthalpy, wet_share + weight * more.wet_share,
            wet_efficiency + weight * more.wet_efficiency};
  }
};

MoistAir after_loss(MoistAir air, const AirLoss& loss, double dry_specific_heat) {
  const double enthalpy = moist_air_enthalpy(air, dry_specific_heat) - loss.heat - loss.condensate_enthalpy;
  const double humidity = air.humidity_ratio - loss.condensate;
  return {moist_air_temperature(enthalpy, humidity, dry_specific_heat), humidity};
}

// Vapour beyond saturation falls out as mist, and its latent heat warms the air.
MoistAir without_mist(MoistAir air, const WetSurface& surface) {
  const auto saturated = [&](double temperature) {
    return MoistAir{temperature, saturation_humidity_ratio(temperature, surface.pressure)};
  };
  const auto surplus = [&](double temperature) {
    const MoistAir clear = saturated(temperature);
    return moist_air_enthalpy(air, surface.dry_specific_heat) -
           moist_air_enthalpy(clear, surface.dry_specific_heat) -
           (air.humidity_ratio - clear.humidity_ratio) * condensate_enthalpy(temperature);
  };
  constexpr double rounding = 1e-9;
  if (air.humidity_ratio <= saturated(air.temperature).humidity_ratio * (1 + rounding)) {
    return air;
  }
  return saturated(root_between(surplus, air.temperature, dew_point(air.humidity_ratio, surface.pressure)));
}

// Air crossing one row whose water is at one temperature, by the classical Runge-Kutta rule.
AirLoss cross_row(const WetSurface& surface, double area_per_flow, int steps, MoistAir inlet, double water) {
  const auto rate = [&](const AirLoss& so_far) {
    const SurfaceFlux flux =
        surface_flux(surface, after_loss(inlet, so_far, surface.dry_specific_heat), water);
    const double condensate = flux.condensate * area_per_flow;
    return AirLoss{flux.heat * area_per_flow, condensate,
                   condensate * condensate_enthalpy(flux.condensate_temperature), flux.wet_share,
                   flux.wet_share * flux.wet_efficiency};
  };
  const double step = 1.0 / steps;
  AirLoss loss;
  for (int taken = 0; taken < steps; ++taken) {
    const AirLoss first = rate(loss);
    const AirLoss second = rate(loss.plus(step / 2, first));
    const AirLoss third = rate(loss.plus(step / 2, second));
    const AirLoss fourth = rate(loss.plus(step, third));
    loss = loss.plus(step / 6, first).plus(step / 3, second).plus(step / 3, third).plus(step / 6, fourth);
  }
  return loss;
}

// The same while the water warms along the element. `warming` is its rise per J/kg that the air gives up.
AirLoss cross_element(const WetSurface& surface, double area_per_flow, int steps, MoistAir air, double water,
                      double warming) {
  const AirLoss at_inlet = cross_row(surface, area_per_flow, steps, air, water);
  // The loss is taken as straight in the water temperature, between its inlet and about its mean.
  const double reach = (air.temperature - water) / 2;
  const double rise = std::copysign(std::min(std::abs(at_inlet.heat * warming / 2), std::abs(reach)), reach);
  constexpr double negligible = 1e-7;  // [K]
  if (std::abs(rise) < negligible) {
    return at_inlet;
  }
  const AirLoss change = cross_row(surface, area_per_flow, steps, air, water + rise).plus(-1, at_inlet);
  const double water_ntu = -change.heat / rise * warming;
  const double mean_over_inlet = -std::expm1(-water_ntu) / water_ntu;
  AirLoss loss = at_inlet.plus(at_inlet.heat * (mean_over_inlet - 1) / change.heat, change);
  if (loss.condensate <= 0) {
    return {.heat = loss.heat};
  }
  loss.wet_share = std::clamp(loss.wet_share, 0.0, 1.0);
  loss.wet_efficiency =
      at_inlet.wet_share > 0 ? loss.wet_share * at_inlet.wet_efficiency / at_inlet.wet_share : 0;
  return loss;
}

int steps_through_row(int rows, const WetExchanger& exchanger) {
  const double ntu = exchanger.surface.h * exchanger.area /
                     (rows * exchanger.dry_air_flow * exchanger.surface.dry_specific_heat);
  return static_cast<int>(std::clamp(std::ceil(ntu / most_ntu_per_step), 1.0, most_steps_per_row));
}

}  // namespace

double straight_fin_length(double efficiency) {
  constexpr double shortest = 1e-3;  // an efficiency of 1 - 3e-7
  const auto miss = [=](double length) { return std::tanh(length) / length - efficiency; };
  return miss(shortest) <= 0 ? shortest : root_between(miss, shortest, 2 / efficiency);
}

SurfaceFlux surface_flux(const WetSurface& surface, MoistAir air, double water_temperature) {
  const double efficiency = 1 - surface.fin_share * (1 - std::tanh(surface.fin_length) / surface.fin_length);
  const double dry_heat =
      (air.temperature - water_temperature) / (surface.inner_resistance + 1 / (efficiency * surface.h));
  const double dry_root = water_temperature + dry_heat * surface.inner_resistance;
  const double dew = std::min(dew_point(air.humidity_ratio, surface.pressure), air.temperature);
  if (dry_root >= dew) {
    return {.heat = dry_heat, .condensate_temperature = dew};
  }

  // The chord of the saturation line that fits the wet area best runs through its mean temperature, plus and
  // minus one standard deviation. These hardly depend on the chord, so a fixed few passes settle them and
  // keep the result smooth.
  constexpr int passes = 3;
  constexpr double deviation_per_span = 0.3;  // of a straight or a parabolic profile
  constexpr double least_deviation = 1e-4;    // [K]
  const double specific_heat = surface.dry_specific_heat + air.humidity_ratio * vapour_specific_heat;
  const double humidity = saturation_humidity_ratio(dew, surface.pressure);
  double mean = (dew + dry_root) / 2;
  double span = dew - dry_root;
  SurfaceFlux flux;
  for (int pass = 0; pass < passes; ++pass) {
    const double deviation = std::max(deviation_per_span * span, least_deviation);
    const double warm_end = std::min(mean + deviation, dew);
    const double warm_humidity = saturation_humidity_ratio(warm_end, surface.pressure);
    const double slope =
        (warm_humidity - saturation_humidity_ratio(warm_end - 2 * deviation, surface.pressure)) /
        (2 * deviation);
    const double chord_dew = warm_end + (humidity - warm_humidity) / slope;
    const double latent_heat = vapour_enthalpy(air.temperature) - condensate_enthalpy(mean);
    const LinearWetFin fin{surface, air.temperature - water_temperature, chord_dew - water_temperature,
                           latent_heat * slope / specific_heat};
    const LinearWetFin::State state = fin.solve();
    mean = chord_dew - state.wet_depression;
    span = state.warmest - state.root;
    const double wet_area = 1 - surface.fin_share * (1 - state.wet_share);
    flux = {.heat = state.heat,
            .condensate = surface.h / specific_heat * slope * state.wet_depression * wet_area,
            .condensate_temperature = mean,
            .wet_share = state.wet_share,
            .wet_efficiency = std::tanh(fin.wet_length()) / fin.wet_length()};
  }
  return flux;
}

WetCoil::WetCoil(Circuitry circuitry, MoistAir inlet, const WetExchanger& first_guess)
    : steps_per_row_(steps_through_row(circuitry.rows, first_guess)) {
  const int lanes = std::isinf(first_guess.water_capacity) ? 1 : wet_coil_lanes;
  for (const CircuitGroup& group : groups_of(circuitry)) {
    groups_.emplace_back(group, TubeNetwork<MoistAir>(group.circuitry, lanes, inlet));
  }
}

CoilOutlet WetCoil::sweep(const WetExchanger& exchanger) {
  const WetSurface& surface = exchanger.surface;
  CoilOutlet outlet;
  outlet.bore.coldest = HUGE_VAL;
  double enthalpy = 0;
  double humidity = 0;
  for (auto& [group, network] : groups_) {
    const double air_share = group.face_share * network.air_share();
    const double area_share = group.face_share * network.area_share();
    const double air_flow = exchanger.dry_air_flow * air_share;
    const double area_per_flow = exchanger.area * area_share / air_flow;
    const double warming = air_flow / (exchanger.water_capacity * group.water_share * network.water_share());
    const auto element = [&](MoistAir air_in, double& water, MoistAir& air_out) {
      const AirLoss loss = cross_element(surface, area_per_flow, steps_per_row_, air_in, water, warming);
      air_out = without_mist(after_loss(air_in, loss, surface.dry_specific_heat), surface);
      const double wall = water + loss.heat / area_per_flow * exchanger.film_resistance;
      outlet.bore = {std::min(outlet.bore.coldest, wall),
                     std::max(outlet.bore.hottest, wall + loss.heat * warming)};
      water += loss.heat * warming;
      outlet.heat_rate += loss.heat * air_flow;
      outlet.wet_share += loss.wet_share * area_share;
      outlet.wet_fin_efficiency += loss.wet_efficiency * area_share;
    };
    outlet.water_temperature += group.water_share * network.sweep(exchanger.water_in, element);
    for (const MoistAir& lane : network.outlet()) {
      enthalpy += moist_air_enthalpy(lane, surface.dry_specific_heat) * air_share;
      humidity += lane.humidity_ratio * air_share;
    }
  }
  outlet.air =
      without_mist({moist_air_temperature(enthalpy, humidity, surface.dry_specific_heat), humidity}, surface);
  if (outlet.wet_share > 0) outlet.wet_fin_efficiency /= outlet.wet_share;
  outlet.wet_share = std::min(outlet.wet_share, 1.0);
  return outlet;
}

}  // namespace finflow
