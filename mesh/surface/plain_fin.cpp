#include "mesh/surface/plain_fin.hpp"

#include <cmath>
#include <numeric>

#include "mesh/grid/grading.hpp"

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

Segments graded_segments(const SurfaceDimensions& surface, const GridRequest& request) {
  const double pitch = surface.longitudinal_pitch;
  const double depth = surface.rows * pitch;
  const double radius = surface.collar_diameter / 2;
  const double half_width = surface.transverse_pitch / 2;
  const double fin_top = surface.fin_thickness / 2;
  const double half_gap = surface.fin_pitch / 2 - fin_top;

  const double layer = surface.collar_diameter / std::sqrt(std::min(request.reynolds, 3000.0));
  const double fine = 0.6 * layer;
  const double coarse = 3 * fine;
  const double growth = 0.15;
  const double edge = 0.5 * fine;

  std::vector<Spacing> along{refined_zone(0, depth, coarse, 0.3), refined_zone(0, 0, edge, 0.3),
                             refined_zone(depth, depth, 1 * fine, 0.3)};
  Segments segments;
  segments[X].push_back(graded_segment(-upstream_length * depth, 0, refined_zone(0, 0, edge, 0.35)));
  for (int row = 0; row < surface.rows; ++row) {
    std::vector<Spacing> wishes = along;
    for (int near = std::max(row - 1, 0); near <= std::min(row + 1, surface.rows - 1); ++near) {
      const double front = (near + 0.5) * pitch - radius;
      wishes.push_back(refined_zone(front - 1 * half_gap, front + 0.3 * radius, fine, growth));
    }
    segments[X].push_back(graded_segment(row * pitch, (row + 1) * pitch, finest_of(wishes)));
  }
  segments[X].push_back(graded_segment(depth, (1 + downstream_length) * depth, finest_of(along)));

  const auto shoulder = refined_zone(0.7 * radius, radius + 1 * half_gap, 1 * fine, growth);
  const bool staggered = surface.layout == TubeLayout::staggered && surface.rows > 1;
  segments[Y].push_back(graded_segment(0, half_width, finest_of({uniform(coarse), shoulder, [=](double y) {
                                                                   return shoulder(staggered ? half_width - y
                                                                                             : y);
                                                                 }})));

  const double first = 0.4 * half_gap / 6;
  segments[Z].push_back({0, fin_top, refined_zone(fin_top, fin_top, first, 0.3), 2});
  segments[Z].push_back({fin_top, fin_top + half_gap,
                         [=](double z) {
                           const double s = (z - fin_top) / half_gap;
                           return half_gap * (0.4 + (1 - 0.4) * s * (2 - s));
                         },
                         6});
  return segments;
}

Segments plain_fin_segments(const SurfaceDimensions& surface, const GridRequest& request) {
  Segments segments =
      request.walls == WallModel::stepwise ? paper_segments(surface) : graded_segments(surface, request);
  if (request.whole_pitch) complete_pitch(segments[Z]);
  return segments;
}

}  // namespace

double plain_fin_resolution_needed(const SurfaceDimensions&, const GridRequest& request) {
  return std::max(1.0, std::sqrt(request.reynolds / 3000));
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
