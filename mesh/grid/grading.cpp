#include "mesh/grid/grading.hpp"

#include <cmath>
#include <limits>
#include <numeric>

namespace finflow::mesh {
namespace {

// The number of cells of the wanted spacing between a segment's start and each position.
struct CumulativeCells {
  std::vector<double> position;
  std::vector<double> cells;
};

CumulativeCells cumulative_cells(const Segment& segment) {
  constexpr double step_in_cells = 1.0 / 32;
  CumulativeCells cumulative{{segment.begin}, {0}};
  for (double from = segment.begin; from < segment.end; from = cumulative.position.back()) {
    const double step = step_in_cells * std::min(segment.spacing(from), segment.end - segment.begin);
    const double to = std::min(from + step, segment.end);
    cumulative.position.push_back(to);
    cumulative.cells.push_back(cumulative.cells.back() + (to - from) / segment.spacing((from + to) / 2));
  }
  return cumulative;
}

}  // namespace

Segment graded_segment(double begin, double end, Spacing spacing) {
  Segment segment{begin, end, std::move(spacing)};
  segment.cells = cumulative_cells(segment).cells.back();
  return segment;
}

std::vector<Segment> segments_through(std::vector<double> lines, const Spacing& spacing, double tolerance) {
  std::ranges::sort(lines);
  std::vector<Segment> segments;
  double begin = lines.front();
  for (const double line : lines) {
    if (line - begin <= tolerance || (line < lines.back() && lines.back() - line <= tolerance)) continue;
    segments.push_back(graded_segment(begin, line, spacing));
    begin = line;
  }
  return segments;
}

Spacing refined_edges(std::vector<double> edges, double width, double growth) {
  std::ranges::sort(edges);
  return [=, edges = std::move(edges)](double position) {
    const auto above = std::lower_bound(edges.begin(), edges.end() - 1, position);
    const auto below = above == edges.begin() ? above : above - 1;
    return width + growth * std::min(std::abs(*above - position), std::abs(*below - position));
  };
}

Spacing refined_zone(double begin, double end, double width, double growth) {
  return [=](double position) { return width + growth * std::max({0.0, begin - position, position - end}); };
}

Spacing finest_of(std::vector<Spacing> spacings) {
  return [spacings = std::move(spacings)](double position) {
    double finest = std::numeric_limits<double>::infinity();
    for (const Spacing& spacing : spacings) finest = std::min(finest, spacing(position));
    return finest;
  };
}

std::vector<int> scaled_counts(const std::vector<Segment>& segments, double resolution, double least) {
  std::vector<int> counts;
  counts.reserve(segments.size());
  for (const Segment& segment : segments) {
    const double count = std::max(std::round(segment.cells * resolution), std::ceil(segment.cells * least));
    counts.push_back(std::max(1, static_cast<int>(count)));
  }
  return counts;
}

std::vector<int> shared_counts(const std::vector<Segment>& segments, int total) {
  std::vector<int> counts(segments.size(), 1);
  for (int given = static_cast<int>(segments.size()); given < total; ++given) {
    const auto need = [&](std::size_t s) { return segments[s].cells / (counts[s] + 0.5); };
    std::size_t neediest = 0;
    for (std::size_t s = 1; s < segments.size(); ++s) neediest = need(s) > need(neediest) ? s : neediest;
    ++counts[neediest];
  }
  return counts;
}

GridLines place_lines(const std::vector<Segment>& segments, const std::vector<int>& counts, bool periodic) {
  std::vector<double> faces{segments.front().begin};
  for (std::size_t s = 0; s < segments.size(); ++s) {
    const CumulativeCells cumulative = cumulative_cells(segments[s]);
    std::size_t above = 1;
    for (int line = 1; line < counts[s]; ++line) {
      const double wanted = cumulative.cells.back() * line / counts[s];
      while (cumulative.cells[above] < wanted) ++above;
      const double share =
          (wanted - cumulative.cells[above - 1]) / (cumulative.cells[above] - cumulative.cells[above - 1]);
      faces.push_back(std::lerp(cumulative.position[above - 1], cumulative.position[above], share));
    }
    faces.push_back(segments[s].end);
  }
  return GridLines(std::move(faces), periodic);
}

}  // namespace finflow::mesh
