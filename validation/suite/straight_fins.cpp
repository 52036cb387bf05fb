// Developed flow between straight fins, on the standard grid, against the exact values for rectangular ducts.
#include <fmt/format.h>

#include "mesh/surface/kinds.hpp"
#include "validation/suite/coils.hpp"

namespace finflow::validation {

Findings check_straight_fins(const Setting& setting) {
  struct Exact {
    double height;  // over the gap
    double friction_times_re;
    double nusselt;
  };
  constexpr double reynolds = 1000;     // conduction along the flow is then negligible
  constexpr double conductivity = 1e6;  // the fins are all but isothermal
  constexpr double gap = 2;             // [mm]
  constexpr double thickness = 0.1;
  constexpr double tolerance = 0.01;
  Findings findings;
  // Shah and London (1978). The first duct lies on its side.
  for (const Exact& exact : {Exact{0.5, 15.548, 3.391},
                             {1, 14.227, 2.976},
                             {2, 15.548, 3.391},
                             {4, 18.233, 4.439},
                             {8, 20.585, 5.597}}) {
    mesh::SurfaceDimensions surface =
        long_tube_surface({1, 1, 0, 0, gap + thickness, thickness, conductivity}, mesh::TubeShape::flat, 50);
    surface.layout = mesh::TubeLayout::in_line;
    surface.fin_height = (exact.height * gap + thickness) * 1e-3;
    mesh::update_derived(surface);
    const std::string name = fmt::format("Height over gap {}", exact.height);
    const CoilAnswer answer = solve_coil(setting, name, coil_in_air(mesh::endless(surface), reynolds));
    findings.checks.push_back(within(name + ": f Re", exact.friction_times_re,
                                     answer.figure(&Performance::f_fanning) * reynolds, tolerance));
    findings.checks.push_back(within(name + ": Nu", exact.nusselt, answer.nu, tolerance));
  }
  return findings;
}

}  // namespace finflow::validation
