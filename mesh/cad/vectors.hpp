#pragma once

#include <cmath>

#include "mesh/geometry/triangles.hpp"

namespace finflow::mesh::vectors {

inline Point between(const Point& from, const Point& to) {
  return {to[X] - from[X], to[Y] - from[Y], to[Z] - from[Z]};
}
inline double dot(const Point& a, const Point& b) { return a[X] * b[X] + a[Y] * b[Y] + a[Z] * b[Z]; }
inline double norm(const Point& a) { return std::sqrt(dot(a, a)); }
inline Point part_way(const Point& from, const Point& to, double share) {
  const Point step = between(from, to);
  return {from[X] + share * step[X], from[Y] + share * step[Y], from[Z] + share * step[Z]};
}
inline Point centre(const Triangle& corners) {
  return part_way(part_way(corners[0], corners[1], 0.5), corners[2], 1.0 / 3);
}
// Of the tetrahedron between a triangle and an apex; positive if the triangle faces away from it.
inline double volume_under(const Triangle& triangle, const Point& apex) {
  return dot(area_vector(triangle), between(apex, triangle[0])) / 3;
}

}  // namespace finflow::mesh::vectors
