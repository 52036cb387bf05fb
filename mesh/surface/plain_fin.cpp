#include "mesh/surface/plain_fin.hpp"

#include <cmath>
#include <numeric>

#include "mesh/grid/grading.hpp"
#include "mesh/surface/areas.hpp"

namespace finflow::mesh {
namespace {

// In fin depths, after Xie, Wang and Sunden (2009).
constexpr double upstream_length = 1.5;
constexpr double downstream_length = 5;

using Segments = std::array<std::vector<Segment>, 3>;

Spacing uniform(double width) {
  return [width](double) { return width; };
}

// Mirrors the z segments of half a fin pitch about the middle of the gap.
void complete_pitch(std::vector<Segment>& half) {
  const double pitch = 2 * half.back().end;
  for (std::size_t s = half.size(); s-- > 0;) {
    const Segment source = half[s];
    half.push_back({pitch - source.end, pitch - source.begin,
                    [pitch, spacing = source.spacing](double z) { return spacing(pitch - z); },
                    source.cells});
  }
}

// The paper's 201 x 62 x 22 over three rows and a whole pitch: even in the core, stretched outside it.
Segments paper_segments(const SurfaceDimensions& surface) {
  constexpr double cells_per_row = 50;
  const double depth = surface.rows * surface.longitudinal_pitch;
  const double width = surface.longitudinal_pitch / cells_per_row;
  Segments segments;
  segments[X].push_back({-upstream_length * depth, 0, refined_zone(0, 0, width, 0.22), 18});
  for (int row = 0; row < surface.rows; ++row) {
    segments[X].push_back({row * surface.longitudinal_pitch, (row + 1) * surface.longitudinal_pitch,
                           uniform(width), cells_per_row});
  }
  segments[X].push_back(
      {depth, (1 + downstream_length) * depth, refined_zone(depth, depth, width, 0.15), 33});
  segments[Y].push_back({0, surface.transverse_pitch / 2, uniform(width), 62});
  segments[Z].push_back({0, surface.fin_thickness / 2, uniform(width), 1});
  segments[Z].push_back({surface.fin_thickness / 2, surface.fin_pitch / 2, uniform(width), 10});
  return segments;
}

// The standard grid follows the boundary layers up to this Reynolds number; beyond, it would grow too costly.
constexpr double highest_followed_reynolds = 3000;

// The Reynolds number of an air flow with equally thin layers: the thermal one thins as Pr^(-1/3).
double layer_reynolds(const GridRequest& request) {
  return request.reynolds * std::pow(std::max(request.prandtl, 1.0), 2.0 / 3);
}

// Cell widths at standard resolution [m]. The factors from here on share the discretisation error about
// evenly among the axes, as judged by refining each in turn on random coils.
struct Widths {
  double layer;   // the thickness of the tubes' boundary layers
  double fine;    // round the front half of a tube, where they are thinnest
  double coarse;  // elsewhere between the fins
  double edge;    // at the fin's leading edge
};

Widths cell_widths(const SurfaceDimensions& surface, const GridRequest& request) {
  const double collar = surface.collar_diameter;
  const double fin_gap = surface.fin_pitch - surface.fin_thickness;
  const double tube_gap = plate_fin_areas(surface).minimum_flow / fin_gap;
  const double layer = collar / std::sqrt(std::min(layer_reynolds(request), highest_followed_reynolds));
  // The more layers fit between the fins, the more of the drag and heat is the tubes'.
  const double per_layer = (1 + 0.05 * std::min(fin_gap / layer, 20.0)) / 0.96;
  // At low Re the layers are thick, and the tube, the gap between tubes or that between fins sets the width.
  const double fine = std::min({layer / per_layer, collar / 24, std::max(tube_gap / 20, collar / 200),
                                std::max(0.4 * fin_gap, collar / 80)});
  return {layer, fine, 3 * fine, std::min(0.4 * fine, 0.1 * fin_gap)};
}

std::vector<Segment> along_flow(const SurfaceDimensions& surface, const Widths& widths) {
  const double pitch = surface.longitudinal_pitch;
  const double depth = surface.rows * pitch;
  const double radius = surface.collar_diameter / 2;
  const std::vector<Spacing> everywhere{refined_zone(0, depth, widths.coarse, 0.3),
                                        refined_zone(0, 0, widths.edge, 0.3),
                                        refined_zone(depth, depth, 4 * widths.edge, 0.4)};
  std::vector<Segment> segments{
      graded_segment(-upstream_length * depth, 0, refined_zone(0, 0, widths.edge, 0.5))};
  for (int row = 0; row < surface.rows; ++row) {
    std::vector<Spacing> wishes = everywhere;
    for (int near = row; near <= std::min(row + 1, surface.rows - 1); ++near) {
      // Horseshoe vortices stand a few layers ahead of the tube.
      const double front = (near + 0.5) * pitch - radius;
      wishes.push_back(refined_zone(front - widths.layer, front + 0.7 * radius, 0.85 * widths.fine, 0.1));
    }
    segments.push_back(graded_segment(row * pitch, (row + 1) * pitch, finest_of(wishes)));
  }
  segments.push_back(graded_segment(depth, (1 + downstream_length) * depth, finest_of(everywhere)));
  return segments;
}

Segment across_tubes(const SurfaceDimensions& surface, const Widths& widths) {
  const double radius = surface.collar_diameter / 2;
  const double half_width = surface.transverse_pitch / 2;
  const Spacing flank = refined_zone(0.6 * radius, radius + 2 * widths.layer, widths.fine, 0.1);
  std::vector<Spacing> wishes{uniform(widths.coarse), flank};
  if (surface.layout == TubeLayout::staggered && surface.rows > 1) {
    wishes.emplace_back([=](double y) { return flank(half_width - y); });
  }
  return graded_segment(0, half_width, finest_of(wishes));
}

std::vector<Segment> across_fins(const SurfaceDimensions& surface, const Widths& widths) {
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

Segments graded_segments(const SurfaceDimensions& surface, const GridRequest& request) {
  const Widths widths = cell_widths(surface, request);
  return {along_flow(surface, widths), {across_tubes(surface, widths)}, across_fins(surface, widths)};
}

Segments plain_fin_segments(const SurfaceDimensions& surface, const GridRequest& request) {
  Segments segments =
      request.walls == WallModel::stepwise ? paper_segments(surface) : graded_segments(surface, request);
  if (request.whole_pitch) complete_pitch(segments[Z]);
  return segments;
}

}  // namespace

double plain_fin_resolution_needed(const GridRequest& request) {
  return std::max(1.0, std::sqrt(layer_reynolds(request) / highest_followed_reynolds));
}

Counts plain_fin_fewest_cells(const SurfaceDimensions& surface, const GridRequest& request) {
  return {4 * (surface.rows + 2), 4, request.whole_pitch ? 4 : 2};
}

Counts plain_fin_cells(const SurfaceDimensions& surface, const GridRequest& request) {
  if (request.cells) return *request.cells;
  const Segments segments = plain_fin_segments(surface, request);
  Counts cells{};
  for (const Axis axis : all_axes) {
    const std::vector<int> counts = scaled_counts(segments[axis], request.resolution);
    cells[axis] = std::accumulate(counts.begin(), counts.end(), 0);
  }
  return cells;
}

Domain plain_fin_domain(const SurfaceDimensions& surface, const GridRequest& request) {
  Domain domain{{}, {}, {}, request.walls};
  const Segments segments = plain_fin_segments(surface, request);
  for (const Axis axis : all_axes) {
    domain.grid[axis] =
        place_lines(segments[axis], request.cells ? shared_counts(segments[axis], (*request.cells)[axis])
                                                  : scaled_counts(segments[axis], request.resolution));
  }
  const double half_width = surface.transverse_pitch / 2;
  for (int row = 0; row < surface.rows; ++row) {
    const bool offset = surface.layout == TubeLayout::staggered && row % 2 == 1;
    domain.tubes.push_back(std::make_shared<Circle>(
        PlanePoint{(row + 0.5) * surface.longitudinal_pitch, offset ? half_width : 0},
        surface.collar_diameter / 2));
  }
  const double depth = surface.rows * surface.longitudinal_pitch;
  for (const double middle : {0.0, surface.fin_pitch}) {
    domain.plates.push_back({{0, 0, middle - surface.fin_thickness / 2},
                             {depth, half_width, middle + surface.fin_thickness / 2},
                             surface.fin_conductivity});
  }
  return domain;
}

}  // namespace finflow::mesh
