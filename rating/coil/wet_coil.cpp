#include "rating/coil/wet_coil.hpp"

#include <algorithm>
#include <cmath>

#include "rating/coil/root.hpp"

namespace finflow {
namespace {

constexpr int wet_coil_lanes = 8;
constexpr double most_ntu_per_step = 0.5;
constexpr double most_steps_per_row = 1000;

// What a kilogram of dry air has lost on its way through one row.
struct AirLoss {
  double heat = 0;                 // to the water [J/kg]
  double condensate = 0;           // [kg/kg]
  double condensate_enthalpy = 0;  // [J/kg of dry air]
  double wet_share = 0;

  [[nodiscard]] AirLoss plus(double weight, const AirLoss& more) const {
    return {heat + weight * more.heat, condensate + weight * more.condensate,
            condensate_enthalpy + weight * more.condensate_enthalpy, wet_share + weight * more.wet_share};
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
                   condensate * condensate_enthalpy(flux.condensate_temperature), flux.wet_share};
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
  return loss;
}

int steps_through_row(int rows, const WetExchanger& exchanger) {
  const double ntu = exchanger.surface.h * exchanger.area /
                     (rows * exchanger.dry_air_flow * exchanger.surface.dry_specific_heat);
  return static_cast<int>(std::clamp(std::ceil(ntu / most_ntu_per_step), 1.0, most_steps_per_row));
}

}  // namespace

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
    };
    outlet.water_temperature += group.water_share * network.sweep(exchanger.water_in, element);
    for (const MoistAir& lane : network.outlet()) {
      enthalpy += moist_air_enthalpy(lane, surface.dry_specific_heat) * air_share;
      humidity += lane.humidity_ratio * air_share;
    }
  }
  outlet.air =
      without_mist({moist_air_temperature(enthalpy, humidity, surface.dry_specific_heat), humidity}, surface);
  outlet.wet_share = std::min(outlet.wet_share, 1.0);
  return outlet;
}

}  // namespace finflow
