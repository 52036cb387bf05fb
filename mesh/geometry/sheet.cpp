#include "mesh/geometry/sheet.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include "mesh/geometry/sheet_offsets.hpp"

namespace finflow::mesh {
namespace {

// Twice the signed area of a, b and the point. The two triangles on an edge get exactly opposite values, so
// that no line slips between them.
double edge_function(const PlanePoint& a, const PlanePoint& b, const PlanePoint& point) {
  const auto& [from, to] = std::minmax(a, b);
  const double area = (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0]);
  return a < b ? area : -area;
}

}  // namespace

SheetLines::SheetLines(const Sheet& sheet, const Grid& grid, const Box& box, int location, Axis axis)
    : axis_(axis), across_{(axis + 1) % 3, (axis + 2) % 3}, rounding_(1e-4 * sheet.thickness) {
  // Lines pass slightly beside their nodes, to miss the edges and corners of a solid that follows the grid.
  constexpr Point aside{0.1414, 0.1732, 0.2236};
  for (const Axis along : all_axes) {
    first_[along] = box.begin[along] - margin;
    const GridLines& lines = grid[along];
    for (int index = first_[along]; index < box.end[along] + margin; ++index) {
      const double node = lines.node(index, location == along) + aside[along] * rounding_;
      nodes_[along].push_back(lines.periodic() ? node : std::min(node, lines.faces().back() - rounding_ / 3));
    }
  }

  std::vector<Crossing> crossings;
  std::array<std::vector<double>, 3> shifts;
  for (const Axis along : all_axes)
    shifts[along] = image_shifts(sheet, grid[along], along, nodes_[along].front(), nodes_[along].back());
  for (const double x_shift : shifts[X]) {
    for (const double y_shift : shifts[Y]) {
      for (const double z_shift : shifts[Z]) {
        for (Triangle image : sheet.triangles) {
          for (Point& corner : image)
            corner = {corner[X] + x_shift, corner[Y] + y_shift, corner[Z] + z_shift};
          cross(image, crossings);
        }
      }
    }
  }

  join(crossings);
}

// A line is inside while it has entered more solids than it has left. Solids that touch are joined.
void SheetLines::join(const std::vector<Crossing>& crossings) {
  std::vector<std::size_t> ends(nodes_[across_[0]].size() * nodes_[across_[1]].size());
  for (const Crossing& crossing : crossings) ++ends[crossing.line];
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
  std::vector<Crossing> by_line(crossings.size());
  for (const Crossing& crossing : crossings) by_line[ends[crossing.line]++] = crossing;
  first_chords_ = {0};
  std::size_t begin = 0;
  for (const std::size_t end : ends) {
    const std::span line(by_line.data() + begin, by_line.data() + end);
    std::ranges::sort(line, {}, &Crossing::position);
    int depth = 0;
    for (const Crossing& crossing : line) {
      if (depth == 0 &&
          (chords_.size() == first_chords_.back() || crossing.position > chords_.back().end + rounding_))
        chords_.push_back({crossing.position, crossing.position});
      chords_.back().end = crossing.position;
      depth += crossing.entering;
    }
    first_chords_.push_back(chords_.size());
    begin = end;
  }
}

void SheetLines::cross(const Triangle& triangle, std::vector<Crossing>& crossings) const {
  std::array<PlanePoint, 3> corners{};
  std::array<std::array<std::ptrdiff_t, 2>, 2> lines{};  // those that its bounding box holds
  for (const int which : {0, 1}) {
    for (const int corner : {0, 1, 2}) corners[corner][which] = triangle[corner][across_[which]];
    const auto [low, high] = std::minmax({corners[0][which], corners[1][which], corners[2][which]});
    const std::vector<double>& nodes = nodes_[across_[which]];
    lines[which] = {std::ranges::lower_bound(nodes, low) - nodes.begin(),
                    std::ranges::upper_bound(nodes, high) - nodes.begin()};
    if (lines[which][0] == lines[which][1]) return;
  }
  if (edge_function(corners[0], corners[1], corners[2]) == 0) return;  // it lies along the lines
  for (auto first = lines[0][0]; first < lines[0][1]; ++first) {
    for (auto second = lines[1][0]; second < lines[1][1]; ++second) {
      const PlanePoint point{nodes_[across_[0]][first], nodes_[across_[1]][second]};
      std::array<double, 3> weights{};
      for (const int corner : {0, 1, 2})
        weights[corner] = edge_function(corners[(corner + 1) % 3], corners[(corner + 2) % 3], point);
      const bool leaving = std::ranges::min(weights) > 0;
      if (!leaving && std::ranges::max(weights) >= 0) continue;
      double position = 0;
      for (const int corner : {0, 1, 2}) position += weights[corner] * triangle[corner][axis_];
      crossings.push_back({first * nodes_[across_[1]].size() + second,
                           position / (weights[0] + weights[1] + weights[2]), leaving ? -1 : 1});
    }
  }
}

std::optional<Interval> SheetLines::chord(const Counts& node) const {
  const std::span<const Interval> chords = this->chords(node);
  const auto next = std::ranges::lower_bound(chords, position(node) - rounding_, {}, &Interval::end);
  return next != chords.end() && next->begin <= position(node) + rounding_ ? std::optional(*next)
                                                                           : std::nullopt;
}

double SheetLines::distance(const Counts& node, int side) const {
  constexpr double never = std::numeric_limits<double>::infinity();
  const std::span<const Interval> chords = this->chords(node);
  const double from = position(node);
  const auto next = std::ranges::lower_bound(chords, from, {}, &Interval::end);
  if (next != chords.end() && next->begin <= from) return 0;
  if (side > 0) return next == chords.end() ? never : next->begin - from;
  return next == chords.begin() ? never : from - (next - 1)->end;
}

}  // namespace finflow::mesh
