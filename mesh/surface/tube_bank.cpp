#include "mesh/surface/tube_bank.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

namespace finflow::mesh {
namespace {

// The standard grid follows the boundary layers up to this Reynolds number; beyond, it would grow too costly.
constexpr double highest_followed_reynolds = 3000;

// Of the round tube with the same perimeter [m].
double equal_diameter(const SurfaceDimensions& surface) {
  return collar_section(surface).perimeter() / std::numbers::pi;
}

// On that diameter, of an air flow with equally thin layers: the thermal one thins as Pr^(-1/3).
double layer_reynolds(const SurfaceDimensions& surface, const GridRequest& request) {
  return request.reynolds * equal_diameter(surface) / reference_length(surface) *
         std::pow(std::max(request.prandtl, 1.0), 2.0 / 3);
}

// Transition between parallel plates, on twice their gap; on round tubes, the end of Xie's range at most.
double laminar_reynolds(const SurfaceDimensions& surface) {
  constexpr double highest_on_collar = 6000;
  constexpr double highest_on_gap = 2300;
  const double gap = surface.fin_pitch - surface.fin_thickness;
  return std::min(highest_on_collar, highest_on_gap * reference_length(surface) / (2 * gap));
}

// Lines closer than this count as one [m].
double line_tolerance(const SurfaceDimensions& surface) { return surface.fin_thickness / 4; }

void add_rows(const SurfaceDimensions& surface, const BankWidths& widths, const TubePattern& pattern,
              Blueprint& blueprint) {
  const double pitch = surface.longitudinal_pitch;
  const Interval core = core_extent(surface);
  std::vector<Spacing> everywhere{refined_zone(core.begin, core.end, widths.coarse, 0.3)};
  if (!surface.periodic) {
    everywhere.insert(everywhere.end(), {refined_zone(core.begin, core.begin, widths.edge, 0.3),
                                         refined_zone(core.end, core.end, 4 * widths.edge, 0.4)});
  }
  const Spacing near_tube = finest_of(pattern.wishes[X]);
  for (int row = 0; row < surface.rows; ++row) {
    const double centre = (row + 0.5) * pitch;
    std::vector<Spacing> wishes = everywhere;
    wishes.emplace_back([=](double x) { return near_tube(x - centre); });
    if (row + 1 < surface.rows || surface.periodic)
      wishes.emplace_back([=](double x) { return near_tube(x - centre - pitch); });
    std::vector<double> lines{row == 0 ? core.begin : row * pitch,
                              row + 1 == surface.rows ? core.end : (row + 1) * pitch};
    for (const double line : pattern.lines[X]) lines.push_back(centre + line);
    for (Segment& segment : segments_through(lines, finest_of(wishes), line_tolerance(surface)))
      blueprint.segments[X].push_back(std::move(segment));
  }
  add_open_air(blueprint, core.length(),
               refined_zone(core.begin, core.begin, widths.edge, widths.approach_growth),
               finest_of(everywhere));
}

std::vector<Segment> across_tubes(const SurfaceDimensions& surface, const TubePattern& pattern) {
  const double half_width = surface.transverse_pitch / 2;
  const Spacing near_tube = finest_of(pattern.wishes[Y]);
  std::vector<Spacing> wishes{near_tube};
  std::vector<double> lines = pattern.lines[Y];
  if (has_offset_rows(surface)) {
    wishes.emplace_back([=](double y) { return near_tube(half_width - y); });
    for (const double line : pattern.lines[Y]) lines.push_back(half_width - line);
  }
  lines.insert(lines.end(), {0, half_width});
  return segments_through(lines, finest_of(wishes), line_tolerance(surface));
}

std::vector<Segment> across_fins(const SurfaceDimensions& surface, const BankWidths& widths) {
  const double fin_top = surface.fin_thickness / 2;
  const double half_gap = surface.fin_pitch / 2 - fin_top;
  const double layers = half_gap / widths.layer;
  const double cells = std::clamp(5.2 * std::sqrt(layers), 7.0, 15.0);
  // The first cell's width over that at mid-gap, where the spacing levels off to meet its mirror image.
  const double first = 1 / (1.7 + 0.2 * std::min(layers, 20.0));
  const Spacing gap_spacing = [=](double z) {
    const double share = (z - fin_top) / half_gap;
    return half_gap * std::lerp(first, 1.0, share * (2 - share));
  };
  return {{0, fin_top, refined_zone(fin_top, fin_top, first * half_gap / cells, 0.4), cells / 6},
          {fin_top, fin_top + half_gap, gap_spacing, cells}};
}

}  // namespace

SurfaceAreas plate_fin_areas(const SurfaceDimensions& surface) {
  const TubeSection collar = collar_section(surface);
  const double fin_gap = surface.fin_pitch - surface.fin_thickness;
  double tube_gap = surface.transverse_pitch - collar.thickness;
  if (has_offset_rows(surface))
    tube_gap =
        std::min(tube_gap, 2 * collar.clearance({surface.longitudinal_pitch, surface.transverse_pitch / 2}));
  const double fin =
      2 * surface.rows * (surface.transverse_pitch * surface.longitudinal_pitch - collar.area());
  return {.depth = surface.rows * surface.longitudinal_pitch,
          .frontal = surface.transverse_pitch * surface.fin_pitch,
          .minimum_flow = tube_gap * fin_gap,
          .fin = fin,
          .total = fin + surface.rows * collar.perimeter() * fin_gap};
}

std::optional<SurfaceFault> tube_bank_obstacle(const SurfaceDimensions& surface) {
  const double depth = collar_section(surface).depth;
  if (depth < surface.longitudinal_pitch) return std::nullopt;
  return SurfaceFault{
      "longitudinal_pitch", "the tubes stick out of their rows",
      fmt::format("make it more than the {}, {:.4g} mm",
                  surface.tube_shape == TubeShape::round ? "collar diameter" : "tube_depth", 1e3 * depth)};
}

std::vector<PlanePoint> tube_centres(const SurfaceDimensions& surface) {
  const int images = surface.periodic ? 1 : 0;
  std::vector<PlanePoint> centres;
  for (int row = -images; row < surface.rows + images; ++row) {
    const bool offset = has_offset_rows(surface) && row % 2 != 0;
    centres.push_back({(row + 0.5) * surface.longitudinal_pitch, offset ? surface.transverse_pitch / 2 : 0});
  }
  return centres;
}

// The factors from here on share the discretisation error about evenly among the axes, as judged by refining
// each in turn on random coils.
BankWidths bank_widths(const SurfaceDimensions& surface, const GridRequest& request) {
  const double collar = equal_diameter(surface);
  const double fin_gap = surface.fin_pitch - surface.fin_thickness;
  const double tube_gap = surface_areas(surface).minimum_flow / fin_gap;
  const double layer =
      collar / std::sqrt(std::min(layer_reynolds(surface, request), highest_followed_reynolds));
  // The more layers fit between the fins, the more of the drag and heat is the tubes'.
  const double per_layer = (1 + 0.05 * std::min(fin_gap / layer, 20.0)) / 0.96;
  // At low Re the layers are thick, and the tube, the gap between tubes or that between fins sets the width.
  const double fine = std::min({layer / per_layer, collar / 24, collar_section(surface).thickness / 16,
                                std::max(tube_gap / 20, collar / 200), std::max(0.4 * fin_gap, collar / 80)});
  return {layer, fine, 3 * fine, std::min(0.4 * fine, 0.1 * fin_gap)};
}

Blueprint tube_bank(const SurfaceDimensions& surface, const GridRequest& request, const BankWidths& widths,
                    TubePattern pattern) {
  const TubeSection collar = collar_section(surface);
  const double radius = collar.thickness / 2;
  const double front = -collar.depth / 2;
  // Horseshoe vortices stand a few layers ahead of the tube.
  pattern.wishes[X].push_back(
      refined_zone(front - widths.layer, front + 0.7 * radius, 0.85 * widths.fine, 0.1));
  const double finned = surface.type == FinType::annular ? surface.fin_diameter : surface.transverse_pitch;
  pattern.wishes[Y].insert(pattern.wishes[Y].end(),
                           {refined_zone(0, finned / 2, widths.coarse, 0.15),
                            refined_zone(0.6 * radius, radius + 2 * widths.layer, widths.fine, 0.1)});

  Blueprint blueprint{.segments = {{{}, across_tubes(surface, pattern), across_fins(surface, widths)}},
                      .periodic = {surface.periodic, false, false},
                      .resolution_needed = std::max(
                          1.0, std::sqrt(layer_reynolds(surface, request) / highest_followed_reynolds)),
                      .laminar_reynolds = laminar_reynolds(surface)};
  add_rows(surface, widths, pattern, blueprint);
  if (request.whole_pitch) complete_pitch(blueprint);
  for (const PlanePoint& centre : tube_centres(surface)) blueprint.tubes.push_back(collar.outline(centre));
  return blueprint;
}

Plate fin_sheet(const SurfaceDimensions& surface, const Interval& x, double z) {
  return {{x.begin, 0, z - surface.fin_thickness / 2},
          {x.end, surface.transverse_pitch / 2, z + surface.fin_thickness / 2},
          surface.fin_conductivity};
}

void add_plate_fins(const SurfaceDimensions& surface, Blueprint& blueprint) {
  for (const double z : {0.0, surface.fin_pitch})
    blueprint.plates.push_back(fin_sheet(surface, core_extent(surface), z));
}

}  // namespace finflow::mesh
