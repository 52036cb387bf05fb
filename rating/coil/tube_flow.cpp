#include "rating/coil/tube_flow.hpp"

#include <cmath>

#include "mesh/surface/tube_section.hpp"
#include "rating/coil/root.hpp"

namespace finflow {
namespace {

// Velocity heads lost.
constexpr double entry_and_exit_loss = 1.5;
constexpr double return_bend_loss = 1;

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
    const Bore rectangle = rectangular_bore(inside.thickness, inside.depth, bore.length);
    bore.laminar_nu = rectangle.laminar_nu;
    bore.laminar_darcy_re = rectangle.laminar_darcy_re;
  }
  return bore;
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
