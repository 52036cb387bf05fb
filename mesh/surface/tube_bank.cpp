#include "mesh/surface/tube_bank.hpp"

#include <cmath>
#include <numbers>

namespace finflow::mesh {
namespace {

// The standard grid follows the boundary layers up to this Reynolds number; beyond, it would grow too costly.
constexpr double highest_followed_reynolds = 3000;

// The factors of a grid are empirical. They share the discretisation error about evenly among the zones, as
// judged by refining each in turn on random coils. Widths are in units of BankWidths::fine, and a growth is
// the gain in width over the distance from a zone.
struct GridFactors {
  double nose_width = 0.85;
  double growth_behind_nose = 0.1;
  double flank_width = 1;
  double flank_start = 0.6;  // in radii
  double flank_layers = 2;   // beyond the tube
  double growth_from_flank = 0.1;
  std::array<double, 2> coarse_width{3, 3};  // along x and y
  double edge_share = 1;
  double approach_growth = 0.5;
  double gap_cells = 1;    // a factor on their number
  double gap_stretch = 1;  // and on their stretching
};
// Where the flank runs along a grid line, a steady f depends on its place in the cell, unless that is thin.
constexpr GridFactors steady_factors{.nose_width = 0.9,
                                     .growth_behind_nose = 0.17,
                                     .flank_width = 0.68,
                                     .flank_start = 0.85,
                                     .flank_layers = 1,
                                     .growth_from_flank = 0.13,
                                     .coarse_width = {4, 2.6},
                                     .edge_share = 0.8,
                                     .approach_growth = 0.35,
                                     .gap_cells = 1.2,
                                     .gap_stretch = 1.3};
constexpr GridFactors disc_eddy_factors;
// Eddies between plate fins die where the cells grow, so these are nearly even.
constexpr GridFactors plate_eddy_factors{.nose_width = 1.3, .coarse_width = {1.6, 3}, .gap_cells = 1.25};

bool has_plate_eddies(const SurfaceDimensions& surface, const GridRequest& request) {
  return request.for_eddies && has_plate_fins(surface);
}

const GridFactors& factors_for(const SurfaceDimensions& surface, const GridRequest& request) {
  if (!request.for_eddies) return steady_factors;
  return has_plate_fins(surface) ? plate_eddy_factors : disc_eddy_factors;
}

constexpr double nose_depth = 0.7;  // in radii
constexpr double growth_ahead_of_nose = 0.1;
constexpr double growth_between_tubes = 0.15;
constexpr double growth_from_core = 0.3;
constexpr double growth_from_trailing_edge = 0.4;
constexpr double growth_into_fin = 0.4;

// Wider gaps than this many boundary layers get no finer cells.
constexpr double most_layers_in_gap = 20;

// Of the round tube with the same perimeter [m].
double equal_diameter(const SurfaceDimensions& surface) {
  return collar_section(surface).perimeter() / std::numbers::pi;
}

// On that diameter, of an air flow with equally thin layers: the thermal one thins as Pr^(-1/3).
double layer_reynolds(const SurfaceDimensions& surface, const GridRequest& request) {
  return request.reynolds * equal_diameter(surface) / reference_length(surface) *
         std::pow(std::max(request.prandtl, 1.0), 2.0 / 3);
}

// Beyond the Re that the widths follow, the layers are so many times thinner.
double layer_thinning(const SurfaceDimensions& surface, const GridRequest& request) {
  return std::max(1.0, std::sqrt(layer_reynolds(surface, request) / highest_followed_reynolds));
}

// The eddies between plate fins are streaks along the flow, and cells that are too wide for them lose up to a
// third of the heat transfer. This is the widest cell across the flow [m]. Slow air has no streaks.
double width_for_streaks(const SurfaceDimensions& surface, const GridRequest& request) {
  constexpr double width_in_layers = 0.6;
  constexpr double least_cell_reynolds = 42;
  const double reynolds = layer_reynolds(surface, request);
  const double needed_resolution = std::sqrt(layer_thinning(surface, request));
  return needed_resolution * equal_diameter(surface) *
         std::max(width_in_layers / std::sqrt(reynolds), least_cell_reynolds / reynolds);
}

// Horseshoe vortices grow with Re on the fin gap, and each staggered row strengthens those that reach it.
double vortex_factor(const SurfaceDimensions& surface, const GridRequest& request) {
  // Of Re on the gap times the root of the rows beyond two. Up to it, the usual cells resolve them.
  constexpr double resolved_vortex_strength = 370;
  constexpr int most_rows = 8;  // beyond them, each row is like the last
  if (!has_offset_rows(surface)) return 1;
  const int rows = surface.periodic ? most_rows : std::min(surface.rows, most_rows);
  const double on_gap = layer_reynolds(surface, request) * (surface.fin_pitch - surface.fin_thickness) /
                        equal_diameter(surface);
  return std::max(1.0, on_gap * std::sqrt(rows - 2) / resolved_vortex_strength);
}

// Lines closer than this count as one [m].
double line_tolerance(const SurfaceDimensions& surface) { return surface.fin_thickness / 4; }

void add_rows(const SurfaceDimensions& surface, const BankWidths& widths, const TubePattern& pattern,
              Blueprint& blueprint) {
  const double pitch = surface.longitudinal_pitch;
  constexpr double trailing_edge_factor = 4;  // over the cells at the leading edge
  const Interval core = core_extent(surface);
  std::vector<Spacing> everywhere{refined_zone(core.begin, core.end, widths.coarse[X], growth_from_core)};
  if (!surface.periodic) {
    everywhere.insert(everywhere.end(), {refined_zone(core.begin, core.begin, widths.edge, growth_from_core),
                                         refined_zone(core.end, core.end, trailing_edge_factor * widths.edge,
                                                      growth_from_trailing_edge)});
  }
  const Spacing near_tube = finest_of(pattern.spacings[X]);
  for (int row = 0; row < surface.rows; ++row) {
    const double centre = (row + 0.5) * pitch;
    std::vector<Spacing> spacings = everywhere;
    spacings.emplace_back([=](double x) { return near_tube(x - centre); });
    if (row + 1 < surface.rows || surface.periodic)
      spacings.emplace_back([=](double x) { return near_tube(x - centre - pitch); });
    std::vector<double> lines{row == 0 ? core.begin : row * pitch,
                              row + 1 == surface.rows ? core.end : (row + 1) * pitch};
    for (const double line : pattern.lines[X]) lines.push_back(centre + line);
    for (Segment& segment : segments_through(lines, finest_of(spacings), line_tolerance(surface)))
      blueprint.segments[X].push_back(std::move(segment));
  }
  add_open_air(blueprint, core.length(),
               refined_zone(core.begin, core.begin, widths.edge, widths.approach_growth),
               finest_of(everywhere));
}

std::vector<Segment> across_tubes(const SurfaceDimensions& surface, const TubePattern& pattern) {
  const double half_width = surface.transverse_pitch / 2;
  const Spacing near_tube = finest_of(pattern.spacings[Y]);
  std::vector<Spacing> spacings{near_tube};
  std::vector<double> lines = pattern.lines[Y];
  if (has_offset_rows(surface)) {
    spacings.emplace_back([=](double y) { return near_tube(half_width - y); });
    for (const double line : pattern.lines[Y]) lines.push_back(half_width - line);
  }
  lines.insert(lines.end(), {0, half_width});
  return segments_through(lines, finest_of(spacings), line_tolerance(surface));
}

}  // namespace

std::vector<Segment> across_fins(const SurfaceDimensions& surface, double layer, const GridRequest& request) {
  const GridFactors& factors = factors_for(surface, request);
  const double fin_top = surface.fin_thickness / 2;
  const double half_gap = surface.fin_pitch / 2 - fin_top;
  const double layers = half_gap / layer;
  // The cells in half a gap grow with the root of the boundary layers that it holds.
  constexpr double cells_per_root_layer = 5.2;
  constexpr double fewest_cells = 7;
  constexpr double most_cells = 15;
  constexpr double air_cells_per_fin_cell = 6;
  const double cells =
      factors.gap_cells * std::clamp(cells_per_root_layer * std::sqrt(layers), fewest_cells, most_cells);
  // The first cell's width over that at mid-gap, where the spacing levels off to meet its mirror image.
  constexpr double least_stretch = 1.7;
  constexpr double stretch_per_layer = 0.2;
  const double stretch = least_stretch + stretch_per_layer * std::min(layers, most_layers_in_gap);
  const double first = 1 / std::lerp(1, stretch, factors.gap_stretch);
  const Spacing gap_spacing = [=](double z) {
    const double share = (z - fin_top) / half_gap;
    return half_gap * std::lerp(first, 1.0, share * (2 - share));
  };
  return {{0, fin_top, refined_zone(fin_top, fin_top, first * half_gap / cells, growth_into_fin),
           cells / air_cells_per_fin_cell},
          {fin_top, fin_top + half_gap, gap_spacing, cells}};
}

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

Fault tube_bank_obstacle(const SurfaceDimensions& surface) {
  const double depth = collar_section(surface).depth;
  if (depth < surface.longitudinal_pitch) return std::nullopt;
  return fault("longitudinal_pitch", "tubes_beyond_rows"_code,
               {{"is_round", surface.tube_shape == TubeShape::round}, {"least", depth, Shown::small_length}});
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

BankWidths bank_widths(const SurfaceDimensions& surface, const GridRequest& request) {
  const double collar = equal_diameter(surface);
  const double fin_gap = surface.fin_pitch - surface.fin_thickness;
  const double tube_gap = surface_areas(surface).minimum_flow / fin_gap;
  // A laminar boundary layer is D / sqrt(Re) thick.
  const double layer =
      collar / std::sqrt(std::min(layer_reynolds(surface, request), highest_followed_reynolds));
  // The more layers fit between the fins, the more of the drag and heat is the tubes'.
  constexpr double widest_in_layers = 0.96;
  constexpr double refinement_per_layer = 0.05;
  const double per_layer =
      (1 + refinement_per_layer * std::min(fin_gap / layer, most_layers_in_gap)) / widest_in_layers;
  // At low Re the layers are thick, and the geometry sets the width. Very narrow gaps do so only up to a
  // point.
  const double by_tube = std::min(collar / 24, collar_section(surface).thickness / 16);
  const double by_tube_gap = std::max(tube_gap / 20, collar / 200);
  const double by_fin_gap = std::max(0.4 * fin_gap, collar / 80);
  const double fine = std::min({layer / per_layer, by_tube, by_tube_gap, by_fin_gap});
  const GridFactors& factors = factors_for(surface, request);
  const double widest_across =
      has_plate_eddies(surface, request) ? width_for_streaks(surface, request) : INFINITY;
  return {.layer = layer,
          .fine = fine,
          .coarse = {factors.coarse_width[X] * fine, std::min(factors.coarse_width[Y] * fine, widest_across)},
          .edge = factors.edge_share * std::min(0.4 * fine, 0.1 * fin_gap),
          .approach_growth = factors.approach_growth};
}

Blueprint tube_bank(const SurfaceDimensions& surface, const GridRequest& request, const BankWidths& widths,
                    TubePattern pattern) {
  const TubeSection collar = collar_section(surface);
  const double radius = collar.thickness / 2;
  const double front = -collar.depth / 2;
  // Along x, the finest cells run from the horseshoe vortex, a layer ahead of the tube, over most of its
  // nose.
  const GridFactors& factors = factors_for(surface, request);
  const Interval nose{front - widths.layer, front + nose_depth * radius};
  pattern.spacings[X].emplace_back([nose, factors, width = factors.nose_width * widths.fine](double x) {
    return width + std::max({0.0, growth_ahead_of_nose * (nose.begin - x),
                             factors.growth_behind_nose * (x - nose.end)});
  });
  // Along y they cover its flank, where the flow separates, and the layers beside it.
  const Interval flank{factors.flank_start * radius, radius + factors.flank_layers * widths.layer};
  const double finned = surface.find("fin_diameter").value_or(surface.transverse_pitch);
  pattern.spacings[Y].insert(
      pattern.spacings[Y].end(),
      {refined_zone(0, finned / 2, widths.coarse[Y], growth_between_tubes),
       refined_zone(flank.begin, flank.end, factors.flank_width * widths.fine, factors.growth_from_flank)});

  // Eddies are about as large as the fin gap or the tube, so their grid follows the thinning of the layers on
  // the fins wholly, and the rest only halfway.
  const double thinning = layer_thinning(surface, request);
  const double fin_layer = widths.layer / (request.for_eddies ? thinning : 1);
  Blueprint blueprint{
      .segments = {{{}, across_tubes(surface, pattern), across_fins(surface, fin_layer, request)}},
      .periodic = {surface.periodic, false, false},
      .vortex_factor = vortex_factor(surface, request),
      .resolution_needed = request.for_eddies ? std::sqrt(thinning) : thinning};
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

void add_fin_sheets(const SurfaceDimensions& surface, const Interval& x, double z, Blueprint& blueprint) {
  blueprint.plates.insert(blueprint.plates.begin(),
                          {fin_sheet(surface, x, z), fin_sheet(surface, x, z + surface.fin_pitch)});
}

void add_plate_fins(const SurfaceDimensions& surface, Blueprint& blueprint) {
  blueprint.converges_smoothly = true;
  add_fin_sheets(surface, core_extent(surface), 0, blueprint);
}

}  // namespace finflow::mesh
