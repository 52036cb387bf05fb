// Flow past a cylinder in a channel at Re 20: Schaefer and Turek (1996). A result passes if it lies in their
// interval. The reference values are Nabh's (1998) in 2D, and Braack and Richter's (2006) in 3D.
#include "validation/suite/body_force.hpp"
#include "validation/suite/groups.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

constexpr double duct_height = 0.41;
constexpr double cylinder_diameter = 0.1;
constexpr double cylinder_y = 0.2;
constexpr double duct_viscosity = 0.001;
constexpr double duct_speed = 0.2;  // the mean

struct Duct {
  double length;
  double cylinder_x;
  bool end_walls;  // if so, half the span is solved
  int cells_per_diameter;
};

struct CylinderFigures {
  double drag = no_result;
  double lift = no_result;
  double pressure_difference = no_result;
};

// Grid lines touch the cylinder's front and back, and pass through its axis along the flow.
mesh::Domain duct_domain(const Duct& duct) {
  constexpr double wall = 0.005;
  constexpr double radius = cylinder_diameter / 2;
  const double width = cylinder_diameter / duct.cells_per_diameter;
  const double growth = 2.0 / duct.cells_per_diameter;
  const double front = duct.cylinder_x - radius;
  const double back = duct.cylinder_x + radius;
  const mesh::Spacing along = mesh::refined_zone(front - radius / 2, back + radius / 2, width, growth);
  const mesh::Spacing across = mesh::finest_of(
      {mesh::refined_zone(cylinder_y - 1.5 * radius, cylinder_y + 1.5 * radius, width, growth),
       [width](double) { return 2 * width; }});
  mesh::Domain domain{
      {lines_through({mesh::graded_segment(0, front, along), mesh::graded_segment(front, back, along),
                      mesh::graded_segment(back, duct.length, along)}),
       lines_through({even_segment(-wall, 0, 1), mesh::graded_segment(0, cylinder_y, across),
                      mesh::graded_segment(cylinder_y, duct_height, across),
                      even_segment(duct_height, duct_height + wall, 1)}),
       lines_through({even_segment(0, duct_height / 2, 1)})},
      {std::make_shared<mesh::Circle>(mesh::PlanePoint{duct.cylinder_x, cylinder_y}, radius)},
      {slab(mesh::Y, -wall, 0), slab(mesh::Y, duct_height, duct_height + wall)}};
  if (duct.end_walls) {
    domain.grid[mesh::Z] = lines_through(
        {even_segment(-wall, 0, 1),
         mesh::graded_segment(0, duct_height / 2, mesh::refined_zone(0, 0, 1.5 * width, growth))});
    domain.plates.push_back(slab(mesh::Z, -wall, 0));
  }
  return domain;
}

// At mid-span where the line through the axis meets the wall, from the parabola through three cells outside.
double stagnation_pressure(const solver::Model& model, double x, int outward) {
  const mesh::GridLines& lines = model.grid()[mesh::X];
  const mesh::Layout& layout = model.partition().layout();
  const int nearest = lines.nearest_face(x) - (outward < 0 ? 1 : 0);
  const int above = model.grid()[mesh::Y].nearest_face(cylinder_y);
  const std::array cells{nearest, nearest + outward, nearest + 2 * outward};
  double pressure = 0;
  for (const int i : cells) {
    double weight = 1;
    for (const int other : cells) {
      if (other != i) weight *= (x - lines.centre(other)) / (lines.centre(i) - lines.centre(other));
    }
    const mesh::Index place = layout.at(i, above, layout.size[mesh::Z] - 1);
    pressure += weight * (model.flow().pressure[place] + model.flow().pressure[place - 1]) / 2;
  }
  return pressure;
}

CylinderFigures solve_duct(const Duct& duct) {
  const auto inflow = [&](const mesh::Point& point) {
    const auto parabola = [](double place) { return 6 * place / duct_height * (1 - place / duct_height); };
    return duct_speed * parabola(point[mesh::Y]) * (duct.end_walls ? parabola(point[mesh::Z]) : 1);
  };
  solver::Model model(duct_domain(duct), MPI_COMM_SELF, {1, [](double) { return duct_viscosity; }, inflow});
  if (!solve_flow(model)) return {};
  const ForceRing ring{{duct.cylinder_x, cylinder_y}, 0.7 * cylinder_diameter, 1.3 * cylinder_diameter};
  const double unit_force = duct_speed * duct_speed / 2 * cylinder_diameter * duct_height / 2;
  return {body_force(model, 1, duct_viscosity, ring, mesh::X) / unit_force,
          body_force(model, 1, duct_viscosity, ring, mesh::Y) / unit_force,
          stagnation_pressure(model, duct.cylinder_x - cylinder_diameter / 2, -1) -
              stagnation_pressure(model, duct.cylinder_x + cylinder_diameter / 2, 1)};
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
