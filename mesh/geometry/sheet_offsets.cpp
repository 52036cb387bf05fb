#include "mesh/geometry/sheet_offsets.hpp"

#include <algorithm>
#include <cmath>

namespace finflow::mesh {
namespace {

double scalar_product(const auto& a, const auto& b) { return a[X] * b[X] + a[Y] * b[Y] + a[Z] * b[Z]; }

// From a point to the nearest one of a triangle that has this area vector.
Point offset_to(const Triangle& triangle, const Point& area, const Point& point) {
  Triangle corners = triangle;
  for (Point& corner : corners) corner = {corner[X] - point[X], corner[Y] - point[Y], corner[Z] - point[Z]};
  Point nearest = corners[0];
  bool over_face = true;
  for (const int n : {0, 1, 2}) {
    const Point& from = corners[n];
    const Point& to = corners[(n + 1) % 3];
    if (scalar_product(area_vector({Point{}, from, to}), area) > 0) continue;
    over_face = false;
    const Point edge{to[X] - from[X], to[Y] - from[Y], to[Z] - from[Z]};
    const double share = std::clamp(-scalar_product(from, edge) / scalar_product(edge, edge), 0.0, 1.0);
    const Point on_edge{from[X] + share * edge[X], from[Y] + share * edge[Y], from[Z] + share * edge[Z]};
    if (scalar_product(on_edge, on_edge) < scalar_product(nearest, nearest)) nearest = on_edge;
  }
  if (!over_face) return nearest;
  const double height = scalar_product(corners[0], area) / scalar_product(area, area);
  return {height * area[X], height * area[Y], height * area[Z]};
}

}  // namespace

std::vector<double> image_shifts(const Sheet& sheet, const GridLines& lines, int axis, double low,
                                 double high) {
  if (!lines.periodic()) return {0};
  Interval extent{INFINITY, -INFINITY};
  for (const Triangle& triangle : sheet.triangles) {
    for (const Point& corner : triangle)
      extent = {std::min(extent.begin, corner[axis]), std::max(extent.end, corner[axis])};
  }
  std::vector<double> shifts;
  const double period = lines.length();
  for (auto image = std::lround(std::floor((low - extent.end) / period)) + 1;
       extent.begin + image * period < high; ++image)
    shifts.push_back(image * period);
  return shifts;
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
  const std::vector<double> z_shifts = shifts(Z);
  for (const double x_shift : shifts(X)) {
    for (const double z_shift : z_shifts) {
      for (Triangle image : sheet.triangles) {
        for (Point& corner : image) corner = {corner[X] + x_shift, corner[Y], corner[Z] + z_shift};
        approach(image);
      }
    }
  }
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
  const double plane = scalar_product(triangle[0], area);
  const double slab = reach_ * std::sqrt(scalar_product(area, area));
  for (auto i = near[X][0]; i < near[X][1]; ++i) {
    for (auto j = near[Y][0]; j < near[Y][1]; ++j) {
      for (auto k = near[Z][0]; k < near[Z][1]; ++k) {
        const Point node{nodes_[X][i], nodes_[Y][j], nodes_[Z][k]};
        if (std::abs(scalar_product(node, area) - plane) >= slab) continue;
        const Point offset = offset_to(triangle, area, node);
        std::array<float, 3>& best = offsets_[place(i, j, k)];
        if (!(scalar_product(offset, offset) < std::min(reach_ * reach_, scalar_product(best, best))))
          continue;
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
  return along > 0 && along <= reach_ ? scalar_product(offset, offset) / along : INFINITY;
}

}  // namespace finflow::mesh
