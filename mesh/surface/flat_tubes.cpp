#include "mesh/surface/flat_tubes.hpp"

#include "mesh/cad/cad_fin.hpp"

namespace finflow::mesh {

SurfaceAreas flat_tube_areas(const SurfaceDimensions& surface, std::optional<double> strip_length) {
  const double thickness = surface.fin_thickness;
  const double width = surface.fin_pitch - thickness;
  const double height = surface.fin_height - thickness;
  const double depth = surface.periodic ? surface.longitudinal_pitch : surface.rows * surface.tube_depth;
  const double strips = strip_length ? depth / *strip_length : 0;
  const double fin = 2 * height * (depth + strips * thickness);
  return {.depth = depth,
          .frontal = surface.transverse_pitch * surface.fin_pitch,
          .minimum_flow = width * height,
          .fin = fin,
          .total = fin + width * (2 * depth + strips * thickness)};
}

double flat_tube_wall(const SurfaceDimensions& surface) {
  return (surface.tube_thickness + surface.fin_thickness) / 2;
}

std::vector<double> row_ends(const SurfaceDimensions& surface) {
  std::vector<double> ends;
  for (int row = 0; row <= surface.rows; ++row) ends.push_back(core_extent(surface).end * row / surface.rows);
  return ends;
}

Blueprint flat_tube(const SurfaceDimensions& surface, double at_wall, double growth, double widest) {
  const double wall = flat_tube_wall(surface);
  Blueprint blueprint{.periodic = {surface.periodic, false, true}};
  blueprint.segments[Y] = {
      graded_segment(0, wall, refined_edges({wall}, at_wall, 0.6)),
      graded_segment(wall, surface.transverse_pitch / 2,
                     finest_of({refined_edges({wall}, at_wall, growth), even_spacing(widest)}))};
  blueprint.plates.push_back({{0, 0, 0}, {core_extent(surface).end, wall, fin_period(surface)}, isothermal});
  return blueprint;
}

Blueprint between_flat_tubes(const SurfaceDimensions& surface) {
  Blueprint blueprint = flat_tube(surface, surface.fin_pitch / 16, 0.25, surface.fin_height / 12);
  const double depth = core_extent(surface).end;
  const Spacing along = refined_zone(0, depth, surface.fin_pitch / 6, 0.3);
  blueprint.segments[X] = segments_through(row_ends(surface), along, 0);
  add_open_air(blueprint, std::max(depth, surface.transverse_pitch), along, along);
  return blueprint;
}

}  // namespace finflow::mesh
