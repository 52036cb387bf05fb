#include "rating/coil/wet_surface.hpp"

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
            .wet_share = state.wet_share};
  }
  return flux;
}

}  // namespace finflow
