// Cuts through a solid of triangles by a plane normal to an axis [m].
#pragma once

#include "mesh/geometry/shape.hpp"
#include "mesh/geometry/triangles.hpp"

namespace finflow::mesh {

// The closed outlines of the cut, in the other two axes in their order. Fill them by the non-zero rule.
std::vector<std::vector<PlanePoint>> section_outlines(const Triangles& solid, Axis axis, double position);

// The part of the solid below `position` if `side` is 1, or above it if -1, with a lid on the cut.
Triangles trimmed(const Triangles& solid, Axis axis, double position, int side);

}  // namespace finflow::mesh
