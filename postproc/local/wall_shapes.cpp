#include "postproc/local/wall_shapes.hpp"

#include <cmath>

namespace finflow {
namespace {

using enum mesh::Axis;

std::vector<mesh::Point> outside_of(const mesh::Shape& tube, const std::vector<mesh::Point>& polygon) {
  const auto is_inside = [&](const mesh::Point& p) { return tube.locate({p[X], p[Y]}).distance < 0; };
  std::vector<mesh::Point> rest;
  for (std::size_t n = 0; n < polygon.size(); ++n) {
    mesh::Point outer = polygon[n];
    mesh::Point inner = polygon[(n + 1) % polygon.size()];
    const bool leaves = is_inside(outer);
    if (!leaves) rest.push_back(outer);
    if (leaves == is_inside(inner)) continue;
    if (leaves) std::swap(outer, inner);
    constexpr int halvings = 16;
    for (int step = 0; step < halvings; ++step) {
      const mesh::Point middle = mesh::part_way(outer, inner, 0.5);
      (is_inside(middle) ? inner : outer) = middle;
    }
    rest.push_back(outer);
  }
  return rest;
}

}  // namespace

double area_of(const Quad& quad) {
  const auto corner = [&](int n) { return mesh::Point{quad[n][X], quad[n][Y], quad[n][Z]}; };
  return mesh::norm(mesh::area_vector({corner(0), corner(1), corner(2)})) +
         mesh::norm(mesh::area_vector({corner(0), corner(2), corner(3)}));
}

WallShapes::WallShapes(const mesh::Domain& domain, const mesh::Materials& materials, const mesh::Box& owned)
    : domain_(domain), materials_(materials), arcs_(owned, 0) {
  if (domain.sheet) {
    for (const mesh::Axis axis : mesh::all_axes)
      sheet_.emplace_back(*domain.sheet, domain.grid, owned, mesh::centred, axis);
  }
  if (domain.walls == mesh::WallModel::stepwise) return;
  for (const auto& tube : domain.tubes) add_arcs(*tube, owned);
}

// The grid lines divide the outline, so that each arc lies in one column.
void WallShapes::add_arcs(const mesh::Shape& tube, const mesh::Box& owned) {
  const mesh::Grid& grid = domain_.grid;
  const mesh::PlanePoint centre{(tube.extent(X).begin + tube.extent(X).end) / 2,
                                (tube.extent(Y).begin + tube.extent(Y).end) / 2};
  const double rounding = 1e-9 * tube.extent(Y).length();
  std::vector<mesh::PlanePoint> ends;
  for (const mesh::Axis across : {X, Y}) {
    for (const double line : grid[across].faces()) {
      // A line may run along a flat side.
      const mesh::Interval chord =
          tube.chord(1 - across, line - std::copysign(rounding, line - centre[across]));
      if (chord.length() == 0) continue;
      for (const double end : {chord.begin, chord.end})
        ends.push_back(across == X ? mesh::PlanePoint{line, end} : mesh::PlanePoint{end, line});
    }
  }
  std::ranges::sort(ends, {}, [&](const auto& p) { return std::atan2(p[Y] - centre[Y], p[X] - centre[X]); });
  for (std::size_t n = 0; n < ends.size(); ++n) {
    const Arc arc{ends[n], ends[(n + 1) % ends.size()]};
    const mesh::PlanePoint outwards{arc[1][Y] - arc[0][Y], arc[0][X] - arc[1][X]};
    const auto column = [&](mesh::Axis axis) {
      const double probe = (arc[0][axis] + arc[1][axis]) / 2 + 1e-6 * outwards[axis];
      const std::vector<double>& lines = grid[axis].faces();
      return static_cast<int>(std::ranges::upper_bound(lines, probe) - lines.begin()) - 1;
    };
    const mesh::Box place{{column(X), column(Y), 0}, {column(X) + 1, column(Y) + 1, 1}};
    if (mesh::overlap(place, owned).cells() > 0) arcs_(column(X), column(Y)).push_back(arc);
  }
}

// The mean of the points at which the sheet crosses the lines between the eight cells round a corner.
mesh::Point WallShapes::on_sheet(const mesh::Counts& corner, mesh::Point position) const {
  const mesh::Grid& grid = domain_.grid;
  std::array<bool, 3> is_held{};  // by a side of the domain, or by a flat tube
  mesh::Point sum{};
  int crossings = 0;
  for (int octant = 0; octant < 8; ++octant) {
    mesh::Counts cell = corner;
    bool exists = true;
    for (const mesh::Axis axis : mesh::all_axes) {
      cell[axis] -= octant >> axis & 1;
      if (grid[axis].contains(cell[axis])) continue;
      exists = false;
      is_held[axis] = true;
    }
    if (exists && materials_.conductivity(cell) == mesh::isothermal) is_held[Y] = true;
    if (!exists || !materials_.fluid(cell)) continue;
    for (const mesh::Axis axis : mesh::all_axes) {
      const int side = cell[axis] < corner[axis] ? 1 : -1;
      if (!materials_.in_sheet(mesh::shifted(cell, axis, side))) continue;
      for (const mesh::Axis along : mesh::all_axes) sum[along] += grid[along].centre(cell[along]);
      sum[axis] +=
          side * std::min(sheet_[axis].distance(cell, side), grid[axis].node_gap(corner[axis] - 1, false));
      ++crossings;
    }
  }
  for (const mesh::Axis axis : mesh::all_axes) {
    if (crossings > 0 && !is_held[axis]) position[axis] = sum[axis] / crossings;
  }
  return position;
}

std::vector<Quad> WallShapes::quads_of(std::vector<mesh::Point> polygon) const {
  if (domain_.shear) {
    for (mesh::Point& corner : polygon) corner[Z] += domain_.shear->height(corner[X]);
  }
  const auto corner = [&](std::size_t n) {
    const mesh::Point& p = polygon[std::min(n, polygon.size() - 1)];
    return std::array{static_cast<float>(p[X]), static_cast<float>(p[Y]), static_cast<float>(p[Z])};
  };
  std::vector<Quad> quads;
  for (std::size_t n = 1; n + 1 < polygon.size(); n += 2) {
    const Quad quad{corner(0), corner(n), corner(n + 1), corner(n + 2)};
    if (area_of(quad) > 0) quads.push_back(quad);
  }
  return quads;
}

std::vector<Quad> WallShapes::face(const mesh::Counts& air, mesh::Axis axis, int side) const {
  const mesh::Grid& grid = domain_.grid;
  const bool is_of_sheet = materials_.in_sheet(mesh::shifted(air, axis, side));
  std::vector<mesh::Point> polygon;
  for (const auto& [first, second] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
    mesh::Counts corner = mesh::shifted(air, axis, side > 0 ? 1 : 0);
    corner[(axis + 1) % 3] += side > 0 ? second : first;
    corner[(axis + 2) % 3] += side > 0 ? first : second;
    const mesh::Point position{grid[X].lower(corner[X]), grid[Y].lower(corner[Y]), grid[Z].lower(corner[Z])};
    polygon.push_back(is_of_sheet ? on_sheet(corner, position) : position);
  }
  if (!arcs_(air[X], air[Y]).empty()) {
    for (const auto& tube : domain_.tubes) polygon = outside_of(*tube, polygon);
  }
  return quads_of(std::move(polygon));
}

std::vector<Quad> WallShapes::tubes_in(const mesh::Counts& cell) const {
  const double low = domain_.grid[Z].lower(cell[Z]);
  const double high = domain_.grid[Z].upper(cell[Z]);
  std::vector<Quad> quads;
  for (const auto& [from, to] : arcs_(cell[X], cell[Y])) {
    std::ranges::copy(
        quads_of(
            {{from[X], from[Y], low}, {to[X], to[Y], low}, {to[X], to[Y], high}, {from[X], from[Y], high}}),
        std::back_inserter(quads));
  }
  return quads;
}

}  // namespace finflow
