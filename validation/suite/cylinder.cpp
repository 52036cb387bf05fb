// Flow past a cylinder in a channel at Re 20: Schaefer and Turek (1996). A result passes if it lies in their
// interval. The reference values are Nabh's (1998) in 2D, and Braack and Richter's (2006) in 3D.
#include "validation/suite/duct.hpp"
#include "validation/suite/groups.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

constexpr double duct_speed = 0.2;  // the mean

struct CylinderFigures {
  double drag = no_result;
  double lift = no_result;
  double pressure_difference = no_result;
};

CylinderFigures solve_duct(const Duct& duct) {
  const auto inflow = [&](const mesh::Point& point) {
    return duct_speed * duct_parabola(point[mesh::Y]) * (duct.end_walls ? duct_parabola(point[mesh::Z]) : 1);
  };
  solver::Model model(duct_domain(duct), MPI_COMM_SELF, {1, [](double) { return duct_viscosity; }, inflow});
  if (!solve_flow(model)) return {};
  const ForceRing ring{{duct.cylinder_x, cylinder_y}, 0.7 * cylinder_diameter, 1.3 * cylinder_diameter};
  const double unit_force = duct_speed * duct_speed / 2 * cylinder_diameter * duct_height / 2;
  return {body_force(model, 1, duct_viscosity, ring, mesh::X) / unit_force,
          body_force(model, 1, duct_viscosity, ring, mesh::Y) / unit_force, pressure_across(duct, model)};
}

}  // namespace

Findings check_cylinder_2d(const Setting&) {
  const CylinderFigures found = solve_duct({2.2, 0.2, false, 80});
  return {{between("2D-1: drag coefficient", 5.57953523384, found.drag, 5.57, 5.59),
           between("2D-1: lift coefficient", 0.010618948146, found.lift, 0.0104, 0.0110),
           between("2D-1: pressure difference", 0.11752016697, found.pressure_difference, 0.1172, 0.1176)}};
}

Findings check_cylinder_3d(const Setting&) {
  const CylinderFigures found = solve_duct({2.5, 0.5, true, 40});
  return {{between("3D-1Z: drag coefficient", 6.18533, found.drag, 6.05, 6.25),
           between("3D-1Z: lift coefficient", 0.009401, found.lift, 0.008, 0.010),
           between("3D-1Z: pressure difference", 0.1710, found.pressure_difference, 0.165, 0.175)}};
}

}  // namespace finflow::validation
