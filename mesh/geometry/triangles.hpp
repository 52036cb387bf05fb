// Solids as closed surfaces of triangles [m].
#pragma once

#include <vector>

#include "mesh/box.hpp"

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

}  // namespace finflow::mesh
