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

// Adds the solid between two copies of a convex polygon, which runs anticlockwise as seen from the second.
void add_prism(const std::vector<Point>& first, const std::vector<Point>& second, Triangles& solid);

// Adds a flat plate about z = 0. It is a chain of panels of the given size along x, from the origin. Each has
// one convex hole, which runs anticlockwise as seen from above.
void add_punched_plate(const Point& panel, const std::vector<std::vector<PlanePoint>>& holes,
                       Triangles& solid);

}  // namespace finflow::mesh
