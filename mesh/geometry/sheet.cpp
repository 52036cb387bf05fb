#include "mesh/geometry/sheet.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace finflow::mesh {
namespace {

// The shifts along an axis of the sheet's periodic images that reach from `low` to `high`.
std::vector<double> image_shifts(const Sheet& sheet, const GridLines& lines, int axis, double low,
                                 double high) {
  if (!lines.periodic()) return {0};
  const Interval extent = extent_of(sheet.triangles, axis);
  std::vector<double> shifts;
  const double period = lines.length();
  for (auto image = std::lround(std::floor((low - extent.end) / period)) + 1;
       extent.begin + image * period < high; ++image)
    shifts.push_back(image * period);
  return shifts;
}

// Calls work(triangle) for each triangle of the images with these shifts along each axis.
void for_each_image(const Sheet& sheet, const std::array<std::vector<double>, 3>& shifts, const auto& work) {
  for (const double x_shift : shifts[X]) {
    for (const double y_shift : shifts[Y]) {
      for (const double z_shift : shifts[Z]) {
        for (Triangle image : sheet.triangles) {
          for (Point& corner : image)
            corner = {corner[X] + x_shift, corner[Y] + y_shift, corner[Z] + z_shift};
          work(image);
        }
      }
    }
  }
}

// Twice the signed area of a, b and the point. The two triangles on an edge get exactly opposite values, so
// that no line slips between them.
double edge_function(const PlanePoint& a, const PlanePoint& b, const PlanePoint& point) {
  const auto& [from, to] = std::minmax(a, b);
  const double area = (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0]);
  return a < b ? area : -area;
}

double squared_length(const std::array<float, 3>& a) { return a[X] * a[X] + a[Y] * a[Y] + a[Z] * a[Z]; }

// From a point to the nearest one of a triangle that has this area vector.
Point offset_to(const Triangle& triangle, const Point& area, const Point& point) {
  Triangle corners = triangle;
  for (Point& corner : corners) corner = between(point, corner);
  Point nearest = corners[0];
  bool over_face = true;
  for (const int n : {0, 1, 2}) {
    const Point& from = corners[n];
    const Point& to = corners[(n + 1) % 3];
    if (dot(area_vector({Point{}, from, to}), area) > 0) continue;
    over_face = false;
    const Point edge = between(from, to);
    const Point on_edge = part_way(from, to, std::clamp(-dot(from, edge) / dot(edge, edge), 0.0, 1.0));
    if (dot(on_edge, on_edge) < dot(nearest, nearest)) nearest = on_edge;
  }
  if (!over_face) return nearest;
  const double height = dot(corners[0], area) / dot(area, area);
  return {height * area[X], height * area[Y], height * area[Z]};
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
  for_each_image(sheet, shifts, [&](const Triangle& image) { cross(image, crossings); });
  join(crossings);
}

// A line is inside while it has entered more solids than it has left. Solids that touch are joined.
void SheetLines::join(const std::vector<Crossing>& crossings) {
  std::vector<std::size_t> ends(nodes_[across_[0]].size() * nodes_[across_[1]].size());
  for (const Crossing& crossing : crossings) ++ends[crossing.line];
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
  std::vector<Crossing> by_line(crossings.size());
  for (const Crossing& crossing : crossings) by_line[ends[crossing.line]++] = crossing;
  // Bodies from CAD that touch may be parted by the rounding of their corners, or by their facets.
  const double seam = 300 * rounding_;
  first_chords_ = {0};
  std::size_t begin = 0;
  for (const std::size_t end : ends) {
    const std::span line(by_line.data() + begin, by_line.data() + end);
    std::ranges::sort(line, {}, &Crossing::position);
    int depth = 0;
    for (const Crossing& crossing : line) {
      if (depth == 0 &&
          (chords_.size() == first_chords_.back() || crossing.position > chords_.back().end + seam))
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
    // A long triangle that lies askew fills little of its box.
    const std::vector<double>& nodes = nodes_[across_[1]];
    const double place = nodes_[across_[0]][first];
    const Interval span = span_of(triangle, across_[1], across_[0], {place, place});
    for (auto second = std::ranges::lower_bound(nodes, span.begin - rounding_) - nodes.begin();
         second < lines[1][1] && nodes[second] <= span.end + rounding_; ++second) {
      const PlanePoint point{place, nodes[second]};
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

SheetOffsets::SheetOffsets(const Sheet& sheet, const Grid& grid, const Box& box, int location)
    : reach_(sheet.thickness / 2), first_(box.begin) {
  for (const Axis axis : all_axes) {
    for (int index = box.begin[axis]; index < box.end[axis]; ++index)
      nodes_[axis].push_back(grid[axis].node(index, location == axis));
  }
  offsets_.assign(static_cast<std::size_t>(box.cells()), {INFINITY, INFINITY, INFINITY});
  if (offsets_.empty()) return;
  const auto shifts = [&](Axis axis) {
    return image_shifts(sheet, grid[axis], axis, nodes_[axis].front() - reach_, nodes_[axis].back() + reach_);
  };
  for_each_image(sheet, {shifts(X), {0}, shifts(Z)}, [&](const Triangle& image) { approach(image); });
}

void SheetOffsets::approach(const Triangle& triangle) {
  std::array<std::array<std::size_t, 2>, 3> near{};
  for (const Axis axis : {Z, Y, X}) {
    const auto [low, high] = std::minmax({triangle[0][axis], triangle[1][axis], triangle[2][axis]});
    const auto first_above = [&](double position) {
      return static_cast<std::size_t>(std::ranges::upper_bound(nodes_[axis], position) -
                                      nodes_[axis].begin());
    };
    near[axis] = {first_above(low - reach_), first_above(high + reach_)};
    if (near[axis][0] == near[axis][1]) return;
  }
  const Point area = area_vector(triangle);
  const double plane = dot(triangle[0], area);
  const double slab = reach_ * norm(area);
  for (auto i = near[X][0]; i < near[X][1]; ++i) {
    for (auto j = near[Y][0]; j < near[Y][1]; ++j) {
      for (auto k = near[Z][0]; k < near[Z][1]; ++k) {
        const Point node{nodes_[X][i], nodes_[Y][j], nodes_[Z][k]};
        if (std::abs(dot(node, area) - plane) >= slab) continue;
        const Point offset = offset_to(triangle, area, node);
        std::array<float, 3>& best = offsets_[place(i, j, k)];
        if (!(dot(offset, offset) < std::min(reach_ * reach_, squared_length(best)))) continue;
        if (std::isinf(best[X]))
          near_.push_back({first_[X] + static_cast<int>(i), first_[Y] + static_cast<int>(j),
                           first_[Z] + static_cast<int>(k)});
        best = {static_cast<float>(offset[X]), static_cast<float>(offset[Y]), static_cast<float>(offset[Z])};
      }
    }
  }
}

double SheetOffsets::to_tangent(const Counts& node, int axis, int side) const {
  const std::array<float, 3>& offset =
      offsets_[place(node[X] - first_[X], node[Y] - first_[Y], node[Z] - first_[Z])];
  const double along = side * static_cast<double>(offset[axis]);
  return along > 0 && along <= reach_ ? squared_length(offset) / along : INFINITY;
}

}  // namespace finflow::mesh
