// Heat transfer after Gnielinski (VDI Heat Atlas, G1, with his 2013 bridge from Re 2300 to 4000).
// Rectangular ducts after Shah and London 1978.
#include "rating/coil/tube_flow.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/tube_section.hpp"

namespace finflow {
namespace {

constexpr double tube_laminar_re = 2300;
constexpr double tube_turbulent_re = 4000;

// Velocity heads lost.
constexpr double entry_and_exit_loss = 1.5;
constexpr double return_bend_loss = 1;

template <typename Laminar, typename Turbulent>
double across_transition(double re, Laminar laminar, Turbulent turbulent) {
  const double weight = std::clamp((re - tube_laminar_re) / (tube_turbulent_re - tube_laminar_re), 0.0, 1.0);
  return std::lerp(laminar(std::min(re, tube_laminar_re)), turbulent(std::max(re, tube_turbulent_re)),
                   weight);
}

// Konakov's, for smooth tubes.
double smooth_darcy_factor(double re) { return std::pow(1.8 * std::log10(re) - 1.5, -2); }

}  // namespace

Bore bore_of(const Coil& coil) {
  const mesh::TubeSection inside =
      mesh::tube_section(coil.surface).inside(coil.surface.wall_thickness().value_or(0));
  Bore bore{.section = inside.area(), .perimeter = inside.perimeter(), .length = coil.tube_length};
  if (inside.shape == mesh::TubeShape::elliptical) {
    // Exact. The laminar Nu stays within 5 % of the round tube's.
    bore.laminar_darcy_re =
        32 * (std::pow(bore.diameter() / inside.depth, 2) + std::pow(bore.diameter() / inside.thickness, 2));
  } else if (inside.shape != mesh::TubeShape::round) {
    const double a = std::min(inside.thickness / inside.depth, inside.depth / inside.thickness);
    bore.laminar_nu = 7.541 * (1 + a * (-2.610 + a * (4.970 + a * (-5.119 + a * (2.702 - a * 0.548)))));
    bore.laminar_darcy_re =
        96 * (1 + a * (-1.3553 + a * (1.9467 + a * (-1.7012 + a * (0.9564 - a * 0.2537)))));
  }
  return bore;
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

WaterFlow water_flow(const Coil& coil, double mass_flow, const Fluid& water) {
  const Bore bore = bore_of(coil);
  const int passes = coil.pass_count();
  const double velocity = mass_flow / (coil.circuit_count() * bore.section * water.density);
  const double re = water.density * velocity * bore.diameter() / water.viscosity;
  const double heads = passes * tube_darcy_factor(bore, re) * bore.length / bore.diameter() +
                       (passes - 1) * return_bend_loss + entry_and_exit_loss;
  return {.velocity = velocity,
          .re = re,
          .h = tube_nusselt(bore, re, water.prandtl()) * water.conductivity / bore.diameter(),
          .pressure_drop = heads * water.density * velocity * velocity / 2};
}

}  // namespace finflow
