// The endless coil against the late rows of a deep one.
#include "mesh/surface/kinds.hpp"
#include "validation/suite/coils.hpp"

namespace finflow::validation {

Findings check_deep_coils(const Setting& setting) {
  constexpr double tolerance = 0.01;
  constexpr int rows = 12;
  // The last row feels the exit, so rows 9 and 10 stand for the late ones.
  const auto late = [](const std::vector<double>& by_row) { return (by_row[8] + by_row[9]) / 2; };
  mesh::SurfaceDimensions in_line = staggered_surface(nominal_drawing);
  in_line.layout = mesh::TubeLayout::in_line;
  Findings findings;
  for (auto [name, surface] :
       {std::pair{std::string("Staggered"), staggered_surface(nominal_drawing)}, {"In-line", in_line}}) {
    surface.rows = rows;
    const CoilAnswer deep = solve_coil(setting, name + ", 12 rows", coil_in_air(surface, 1000));
    const CoilAnswer endless =
        solve_coil(setting, name + ", periodic", coil_in_air(mesh::endless(surface), 1000));
    findings.checks.push_back(noted(
        within(name + ": Nu", deep.figures ? late(deep.figures->row_nu) : no_result, endless.nu, tolerance),
        endless.note));
    findings.checks.push_back(noted(
        within(name + ": pressure drop of a row [Pa]", deep.figures ? late(deep.figures->row_dp) : no_result,
               endless.figures ? endless.figures->row_dp.front() : no_result, tolerance),
        endless.note));
  }
  return findings;
}

}  // namespace finflow::validation
