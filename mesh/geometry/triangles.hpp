// Solids as closed surfaces of triangles [m].
#pragma once

#include <cmath>
#include <vector>

#include "mesh/box.hpp"
#include "mesh/geometry/shape.hpp"

namespace finflow::mesh {

using Triangle = std::array<Point, 3>;  // anticlockwise, seen from outside
// One or more closed surfaces. They may touch or overlap, and the solid is their union.
using Triangles = std::vector<Triangle>;

// Points out of the solid, and is as long as the triangle's area [m2].
inline Point area_vector(const Triangle& triangle) {
  const auto edge = [&](int corner, int axis) { return triangle[corner][axis % 3] - triangle[0][axis % 3]; };
  Point area{};
  for (const int axis : {0, 1, 2})
    area[axis] = (edge(1, axis + 1) * edge(2, axis + 2) - edge(1, axis + 2) * edge(2, axis + 1)) / 2;
  return area;
}

inline Interval extent_of(const Triangles& solid, int axis) {
  Interval extent{INFINITY, -INFINITY};
  for (const Triangle& triangle : solid) {
    for (const Point& corner : triangle)
      extent = {std::min(extent.begin, corner[axis]), std::max(extent.end, corner[axis])};
  }
  return extent;
}

// In the plane y = `mirror`.
inline void reflect(Triangles& solid, double mirror) {
  for (Triangle& triangle : solid) {
    for (Point& corner : triangle) corner[Y] = 2 * mirror - corner[Y];
    std::swap(triangle[1], triangle[2]);  // so that it still faces outwards
  }
}

inline Point between(const Point& from, const Point& to) {
  return {to[X] - from[X], to[Y] - from[Y], to[Z] - from[Z]};
}
inline double dot(const Point& a, const Point& b) { return a[X] * b[X] + a[Y] * b[Y] + a[Z] * b[Z]; }
inline double norm(const Point& a) { return std::sqrt(dot(a, a)); }
inline Point part_way(const Point& from, const Point& to, double share) {
  const Point step = between(from, to);
  return {from[X] + share * step[X], from[Y] + share * step[Y], from[Z] + share * step[Z]};
}
inline Point centroid(const Triangle& corners) {
  return part_way(part_way(corners[0], corners[1], 0.5), corners[2], 1.0 / 3);
}
// Of the tetrahedron between a triangle and an apex; positive if the triangle faces away from it.
inline double volume_under(const Triangle& triangle, const Point& apex) {
  return dot(area_vector(triangle), between(apex, triangle[0])) / 3;
}

// The stretch along an axis of the part of a triangle that lies within a band along another.
inline Interval span_of(const Triangle& triangle, int axis, int band_axis, const Interval& band) {
  Interval span{INFINITY, -INFINITY};
  const auto include = [&](double at) { span = {std::min(span.begin, at), std::max(span.end, at)}; };
  for (int side = 0; side < 3; ++side) {
    const Point& from = triangle[side];
    const Point& to = triangle[(side + 1) % 3];
    if (from[band_axis] >= band.begin && from[band_axis] <= band.end) include(from[axis]);
    for (const double edge : {band.begin, band.end}) {
      if ((from[band_axis] < edge) != (to[band_axis] < edge))
        include(from[axis] +
                (to[axis] - from[axis]) * (edge - from[band_axis]) / (to[band_axis] - from[band_axis]));
    }
  }
  return span;
}

}  // namespace finflow::mesh
