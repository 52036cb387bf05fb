#include "mesh/surface/blueprint.hpp"

#include <numeric>

namespace finflow::mesh {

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
    const std::vector<int> counts = scaled_counts(blueprint.segments[axis], request.resolution);
    cells[axis] = std::accumulate(counts.begin(), counts.end(), 0);
  }
  return cells;
}

Counts fewest_cells(const Blueprint& blueprint) {
  const auto stretches = [&](int axis) { return static_cast<int>(blueprint.segments[axis].size()); };
  // A stretch between edges needs one cell, and a whole row four.
  const int along = std::max(stretches(X), 4 * std::min<int>(stretches(X), std::ssize(blueprint.tubes) + 2));
  return {along, std::max(stretches(Y), 4), stretches(Z)};
}

Domain build_domain(const Blueprint& blueprint, const GridRequest& request) {
  Domain domain{{}, blueprint.tubes, blueprint.plates, request.walls, blueprint.sheet};
  for (const Axis axis : all_axes) {
    const std::vector<Segment>& segments = blueprint.segments[axis];
    domain.grid[axis] = place_lines(segments,
                                    request.cells ? shared_counts(segments, (*request.cells)[axis])
                                                  : scaled_counts(segments, request.resolution),
                                    blueprint.periodic[axis]);
  }
  if (blueprint.finish) blueprint.finish(domain);
  return domain;
}

}  // namespace finflow::mesh
