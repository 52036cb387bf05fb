// Elliptical or flat tubes through plate fins. Re and Nu are on the hydraulic diameter, as in Kays and
// London.
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

Blueprint long_tube_blueprint(const SurfaceDimensions& surface, const GridRequest& request) {
  BankWidths widths = bank_widths(surface, request);
  // The noses stand close behind the fins' edge, and the air turns well ahead of it.
  widths.approach_growth = 0.25;
  const double rear = surface.tube_depth / 2;
  TubePattern pattern;
  // The ends are too sharp for the coarse cells.
  pattern.spacings[X] = {refined_zone(rear - surface.tube_thickness / 2, rear, 1.5 * widths.fine, 0.2)};
  pattern.spacings[Y] = {refined_zone(0, surface.tube_thickness / 2, widths.fine, 0.2)};
  if (surface.tube_shape == TubeShape::oblong) pattern.lines[Y] = {surface.tube_thickness / 2};
  Blueprint blueprint = tube_bank(surface, request, widths, pattern);
  add_plate_fins(surface, blueprint);
  return blueprint;
}

}  // namespace

SurfaceKind long_tube_fin() {
  return {.name = "plain",
          .tube_shapes = {TubeShape::oblong, TubeShape::elliptical},
          .areas = plate_fin_areas,
          .blueprint = long_tube_blueprint,
          .obstacle = tube_bank_obstacle};
}

}  // namespace finflow::mesh
