// Heat transfer after Gnielinski (VDI Heat Atlas, G1, with his 2013 bridge from Re 2300 to 4000).
// Rectangular ducts after Shah and London 1978.
#include "correlations/duct.hpp"

#include <algorithm>
#include <cmath>

namespace finflow {
namespace {

template <typename Laminar, typename Turbulent>
double across_transition(double re, Laminar laminar, Turbulent turbulent) {
  const double weight = std::clamp((re - tube_laminar_re) / (tube_turbulent_re - tube_laminar_re), 0.0, 1.0);
  return std::lerp(laminar(std::min(re, tube_laminar_re)), turbulent(std::max(re, tube_turbulent_re)),
                   weight);
}

// Konakov's, for smooth tubes.
double smooth_darcy_factor(double re) { return std::pow(1.8 * std::log10(re) - 1.5, -2); }

}  // namespace

Bore rectangular_bore(double width, double height, double length) {
  const double a = std::min(width / height, height / width);
  return {.section = width * height,
          .perimeter = 2 * (width + height),
          .length = length,
          .laminar_nu = 7.541 * (1 + a * (-2.610 + a * (4.970 + a * (-5.119 + a * (2.702 - a * 0.548))))),
          .laminar_darcy_re =
              96 * (1 + a * (-1.3553 + a * (1.9467 + a * (-1.7012 + a * (0.9564 - a * 0.2537)))))};
}

double tube_nusselt(const Bore& bore, double re, double prandtl) {
  const double shortness = bore.diameter() / bore.length;
  const auto laminar = [&](double reynolds) {
    const double graetz = reynolds * prandtl * shortness;
    const double thermal_entry = 1.615 * std::cbrt(graetz) - 0.7;
    const double flow_entry = std::pow(2 / (1 + 22 * prandtl), 1.0 / 6) * std::sqrt(graetz);
    return std::cbrt(std::pow(bore.laminar_nu, 3) + std::pow(0.7, 3) + std::pow(thermal_entry, 3) +
                     std::pow(flow_entry, 3));
  };
  const auto turbulent = [&](double reynolds) {
    const double eighth = smooth_darcy_factor(reynolds) / 8;
    return eighth * (reynolds - 1000) * prandtl /
           (1 + 12.7 * std::sqrt(eighth) * (std::pow(prandtl, 2.0 / 3) - 1)) *
           (1 + std::pow(shortness, 2.0 / 3));
  };
  return across_transition(re, laminar, turbulent);
}

double tube_darcy_factor(const Bore& bore, double re) {
  return across_transition(
      re, [&](double reynolds) { return bore.laminar_darcy_re / reynolds; }, smooth_darcy_factor);
}

}  // namespace finflow
