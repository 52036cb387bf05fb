// The pieces from which the built-in formed fins are made [m].
#pragma once

#include "mesh/geometry/shape.hpp"
#include "mesh/geometry/triangles.hpp"

namespace finflow::mesh {

using SidePoint = std::array<double, 2>;  // x, z

// A sheet seen from the side, as pairs of points on its lower and upper face, in the direction of the flow.
using SheetProfile = std::vector<std::array<SidePoint, 2>>;

// About a broken line, with mitred bends and square ends.
SheetProfile bent_sheet(const std::vector<SidePoint>& middle, double thickness);

// Adds the closed solid that has this profile at every y of the span.
void add_sheet(const SheetProfile& profile, const Interval& span, Triangles& solid);

}  // namespace finflow::mesh
