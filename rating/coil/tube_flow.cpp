// Heat transfer after Gnielinski (VDI Heat Atlas, G1, with his 2013 bridge from Re 2300 to 4000).
// Rectangular ducts after Shah and London 1978.
#include "rating/coil/tube_flow.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/tube_section.hpp"
#include "rating/coil/root.hpp"

namespace finflow {
namespace {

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
  WaterFlow flow{.fluid = water,
                 .circuitry = {coil.surface.rows, static_cast<int>(coil.pass_count()), coil.counterflow}};
  const auto velocity = [&](double tube_flow) { return tube_flow / (bore.section * water.density); };
  const auto re = [&](double tube_flow) {
    return tube_flow * bore.diameter() / (bore.section * water.viscosity);
  };
  const auto drop = [&](double passes, double tube_flow) {
    const double heads = passes * tube_darcy_factor(bore, re(tube_flow)) * bore.length / bore.diameter() +
                         (passes - 1) * return_bend_loss + entry_and_exit_loss;
    return heads * water.density * std::pow(velocity(tube_flow), 2) / 2;
  };

  // The flow in one tube is `fast` or `slow`.
  const int passes = flow.circuitry.passes;
  const double circuits = coil.circuit_count();
  double fast = mass_flow / circuits;
  double slow = fast;
  double slow_tubes = 0;  // as a share
  if (const double longer = std::round(coil.tubes() - passes * circuits); longer > 0) {
    const auto shorter_flow = [&](double longer_flow) {
      return (mass_flow - longer * longer_flow) / (circuits - longer);
    };
    slow = root_between(
        [&](double tried) { return drop(passes + 1, tried) - drop(passes, shorter_flow(tried)); }, fast / 4,
        fast);
    fast = shorter_flow(slow);
    slow_tubes = longer * (passes + 1) / coil.tubes();
    flow.circuitry.longer_tubes = slow_tubes;
    flow.circuitry.longer_water = longer * slow / mass_flow;
    flow.pressure_drop = drop(passes, fast);
  } else if (const double width = std::floor(circuits); !coil.circuits && coil.whole_tubes && width > 0) {
    const double wider_passes = circuits - width;  // as a share
    fast = mass_flow / width;
    slow = mass_flow / (width + 1);
    slow_tubes = wider_passes * (width + 1) / circuits;
    flow.pressure_drop = std::lerp(drop(passes, fast), drop(passes, slow), wider_passes);
  } else {
    flow.pressure_drop = drop(passes, fast);
  }
  const auto nusselt = [&](double tube_flow) { return tube_nusselt(bore, re(tube_flow), water.prandtl()); };
  flow.velocity = velocity(fast);
  flow.re = re(fast);
  flow.h = std::lerp(nusselt(fast), nusselt(slow), slow_tubes) * water.conductivity / bore.diameter();
  return flow;
}

}  // namespace finflow
