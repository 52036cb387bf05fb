// Flat fins. Re and Nu are on the collar diameter of round tubes, and otherwise on the hydraulic diameter, as
// in Kays and London.
#include <algorithm>

#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// The paper's 201 x 62 x 22 over three rows and a whole pitch: even in the core, stretched outside it.
void use_paper_grid(const SurfaceDimensions& surface, const GridRequest& request, Blueprint& blueprint) {
  constexpr double cells_per_row = 50;
  const double pitch = surface.longitudinal_pitch;
  const double depth = surface.rows * pitch;
  const double width = pitch / cells_per_row;
  const Spacing even = even_spacing(width);
  auto& segments = blueprint.segments;
  segments[X].clear();
  for (int row = 0; row < surface.rows; ++row)
    segments[X].push_back({row * pitch, (row + 1) * pitch, even, cells_per_row});
  add_open_air(blueprint, depth, refined_zone(0, 0, width, 0.22), refined_zone(depth, depth, width, 0.15));
  if (!surface.periodic) {
    segments[X].front().cells = 18;
    segments[X].back().cells = 33;
  }
  segments[Y] = {{0, surface.transverse_pitch / 2, even, 62}};
  segments[Z] = {{0, surface.fin_thickness / 2, even, 1},
                 {surface.fin_thickness / 2, surface.fin_pitch / 2, even, 10}};
  if (request.whole_pitch) complete_pitch(blueprint);
}

Blueprint plain_fin_blueprint(const SurfaceDimensions& surface, const GridRequest& request) {
  Blueprint blueprint = tube_bank(surface, request, bank_widths(surface, request));
  if (request.walls == WallModel::stepwise) use_paper_grid(surface, request, blueprint);
  add_plate_fins(surface, blueprint);
  return blueprint;
}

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

// z runs from the middle of a fin to that of the gap, both planes of symmetry; a whole pitch is periodic
// instead.
Blueprint straight_fin_blueprint(const SurfaceDimensions& surface, const GridRequest& request) {
  const double face = surface.fin_thickness / 2;
  const double gap = surface.fin_pitch - surface.fin_thickness;
  const double height = surface.fin_height - surface.fin_thickness;
  const double narrow = std::min(gap, height);
  const double edge = std::clamp(layer_after(narrow, surface, request) / 3, narrow / 80, narrow / 30);
  const double depth = core_extent(surface).end;

  Blueprint blueprint = flat_tube(surface, edge, 0.2, height / 20);
  blueprint.periodic[Z] = request.whole_pitch;
  const Spacing ends = refined_edges({0, depth}, edge, 0.25);
  const Spacing along =
      surface.periodic ? even_spacing(depth / 12) : finest_of({ends, even_spacing(depth / 20)});
  blueprint.segments[X] = segments_through(row_ends(surface), along, 0);
  add_open_air(blueprint, std::max({depth, surface.transverse_pitch, surface.fin_pitch}), ends, ends);
  blueprint.segments[Z] =
      segments_through({0, face, surface.fin_pitch / 2},
                       finest_of({refined_edges({face}, edge, 0.2), even_spacing(gap / 20)}), 0);
  if (request.whole_pitch) complete_pitch(blueprint);
  add_fin_sheets(surface, {0, depth}, 0, blueprint);
  return blueprint;
}

}  // namespace

SurfaceKind plain_fin() {
  return {.name = "plain",
          .tube_shapes = {TubeShape::round},
          .areas = plate_fin_areas,
          .blueprint = plain_fin_blueprint,
          .obstacle = tube_bank_obstacle};
}

// Elliptical or flat tubes through plate fins.
SurfaceKind long_tube_fin() {
  return {.name = "plain",
          .tube_shapes = {TubeShape::oblong, TubeShape::elliptical},
          .areas = plate_fin_areas,
          .blueprint = long_tube_blueprint,
          .obstacle = tube_bank_obstacle};
}

// Straight fins between flat tubes or plates, which make rectangular ducts.
SurfaceKind straight_fin() {
  return {.name = "plain",
          .tube_shapes = {TubeShape::flat},
          .areas = [](const SurfaceDimensions& surface) { return flat_tube_areas(surface); },
          .blueprint = straight_fin_blueprint,
          .obstacle = [](const SurfaceDimensions&) { return Fault(); },
          // Any length is a period. Over a short one, the air keeps most of its heat.
          .period = [](const SurfaceDimensions& surface) { return surface.fin_pitch; }};
}

}  // namespace finflow::mesh
