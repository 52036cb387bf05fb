#include "validation/suite/duct.hpp"

#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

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

}  // namespace

mesh::Domain duct_domain(const Duct& duct, bool eddies) {
  constexpr double wall = 0.005;
  constexpr double radius = cylinder_diameter / 2;
  const double width = cylinder_diameter / duct.cells_per_diameter;
  const double growth = 2.0 / duct.cells_per_diameter;
  const double front = duct.cylinder_x - radius;
  const double back = duct.cylinder_x + radius;
  mesh::Spacing along = mesh::refined_zone(front - radius / 2, back + radius / 2, width, growth);
  if (eddies)
    along = mesh::finest_of({along, mesh::refined_zone(front, back + 8 * radius, 2 * width, growth)});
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

double pressure_across(const Duct& duct, const solver::Model& model) {
  return stagnation_pressure(model, duct.cylinder_x - cylinder_diameter / 2, -1) -
         stagnation_pressure(model, duct.cylinder_x + cylinder_diameter / 2, 1);
}

}  // namespace finflow::validation
