#include "mesh/surface/blueprint.hpp"

#include <numeric>

namespace finflow::mesh {
namespace {

std::vector<Segment> requested_segments(const Blueprint& blueprint, const GridRequest& request, Axis axis) {
  constexpr int cells_in_wake = 30;
  constexpr double growth_behind_wake = 0.4;
  std::vector<Segment> segments = blueprint.segments[axis];
  if (axis != X || blueprint.periodic[X] || request.resolved_wake == 0) return segments;
  if (request.for_eddies) {
    // Where cells shrink along the flow by more than 1.7 each, QUICK amplifies a zigzag, and a flow in time
    // shows it.
    const double most_growth = 0.3 * std::min(request.resolution, 1.0);
    Segment& before = segments.front();
    const Spacing approach = refined_zone(before.end, before.end, before.spacing(before.end), most_growth);
    before = graded_segment(before.begin, before.end, finest_of({before.spacing, approach}));
  }
  Segment& behind = segments.back();
  const Spacing wake = refined_zone(behind.begin, behind.begin + request.resolved_wake,
                                    request.resolved_wake / cells_in_wake, growth_behind_wake);
  behind = graded_segment(behind.begin, behind.end, finest_of({behind.spacing, wake}));
  return segments;
}

}  // namespace

void add_open_air(Blueprint& blueprint, double scale, const Spacing& before, const Spacing& behind) {
  constexpr double upstream_length = 1.5;
  constexpr double downstream_length = 5;
  if (blueprint.periodic[X]) return;
  std::vector<Segment>& segments = blueprint.segments[X];
  const double front = segments.front().begin;
  const double rear = segments.back().end;
  segments.insert(segments.begin(), graded_segment(front - upstream_length * scale, front, before));
  segments.push_back(graded_segment(rear, rear + downstream_length * scale, behind));
}

void complete_pitch(Blueprint& blueprint) {
  std::vector<Segment>& half = blueprint.segments[Z];
  const double pitch = 2 * half.back().end;
  for (std::size_t s = half.size(); s-- > 0;) {
    const Segment source = half[s];
    half.push_back({pitch - source.end, pitch - source.begin,
                    [pitch, spacing = source.spacing](double z) { return spacing(pitch - z); },
                    source.cells});
  }
}

Counts cell_counts(const Blueprint& blueprint, const GridRequest& request) {
  if (request.cells) return *request.cells;
  Counts cells{};
  for (const Axis axis : all_axes) {
    const std::vector<int> counts = scaled_counts(requested_segments(blueprint, request, axis),
                                                  request.resolution, blueprint.least_resolution);
    cells[axis] = std::accumulate(counts.begin(), counts.end(), 0);
  }
  return cells;
}

double resolution_of(const Blueprint& blueprint, GridRequest request) {
  if (!request.cells) return request.resolution;
  const Counts given = *request.cells;
  request.cells.reset();
  request.resolution = 1;
  const Counts standard = cell_counts(blueprint, request);
  const auto share = [&](Axis axis) { return static_cast<double>(given[axis]) / standard[axis]; };
  return std::min({share(X), share(Y), share(Z)});
}

Counts fewest_cells(const Blueprint& blueprint) {
  const auto stretches = [&](int axis) { return static_cast<int>(blueprint.segments[axis].size()); };
  // A stretch between edges needs one cell, and a whole row four.
  const int along = std::max(stretches(X), 4 * std::min<int>(stretches(X), std::ssize(blueprint.tubes) + 2));
  return {along, std::max(stretches(Y), 4), stretches(Z)};
}

Domain build_domain(const Blueprint& blueprint, const GridRequest& request) {
  Domain domain{{}, blueprint.tubes, blueprint.plates, request.walls, blueprint.sheet, blueprint.shear};
  for (const Axis axis : all_axes) {
    if (request.lines) {
      domain.grid[axis] = GridLines((*request.lines)[axis], blueprint.periodic[axis]);
      continue;
    }
    const std::vector<Segment> segments = requested_segments(blueprint, request, axis);
    domain.grid[axis] =
        place_lines(segments,
                    request.cells ? shared_counts(segments, (*request.cells)[axis])
                                  : scaled_counts(segments, request.resolution, blueprint.least_resolution),
                    blueprint.periodic[axis]);
  }
  if (blueprint.finish) blueprint.finish(domain);
  return domain;
}

}  // namespace finflow::mesh
