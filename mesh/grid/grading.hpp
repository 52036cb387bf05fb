#pragma once

#include <functional>
#include <vector>

#include "mesh/grid/grid.hpp"

namespace finflow::mesh {

// The cell width wanted at a position [m].
using Spacing = std::function<double(double)>;

// A stretch of an axis whose ends are grid lines.
struct Segment {
  double begin = 0;
  double end = 0;
  Spacing spacing;
  double cells = 0;  // at standard resolution; not a whole number
};

// A segment with as many cells as its spacing asks for.
Segment graded_segment(double begin, double end, Spacing spacing);

// Graded segments from the lowest of `lines` to the highest. One within `tolerance` of another is left out.
std::vector<Segment> segments_through(std::vector<double> lines, const Spacing& spacing, double tolerance);

inline Spacing even_spacing(double width) {
  return [width](double) { return width; };
}

// `width` at each of `edges`, and growing by `growth` times the distance from the nearest.
Spacing refined_edges(std::vector<double> edges, double width, double growth);

// `width` from begin to end, and growing by `growth` times the distance outside.
Spacing refined_zone(double begin, double end, double width, double growth);

// The finest of several spacings.
Spacing finest_of(std::vector<Spacing> spacings);

// Cells for each segment at `resolution` times the standard density; at least one each.
// Rounding never takes a segment below the resolution `least`.
std::vector<int> scaled_counts(const std::vector<Segment>& segments, double resolution, double least = 0);

// Cells for each segment that add up to `total`, which is at least the number of segments.
std::vector<int> shared_counts(const std::vector<Segment>& segments, int total);

// Lines through consecutive segments, with widths in proportion to each one's spacing.
GridLines place_lines(const std::vector<Segment>& segments, const std::vector<int>& counts,
                      bool periodic = false);

}  // namespace finflow::mesh
