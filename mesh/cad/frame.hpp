// The axes in which a solid was drawn, found from its shape.
#pragma once

#include "mesh/cad/solid.hpp"

namespace finflow::mesh {

using Frame = std::array<Point, 3>;  // unit vectors at right angles, in the file's axes
inline constexpr Frame file_frame{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

inline Point plus(const Point& a, const Point& b) { return {a[X] + b[X], a[Y] + b[Y], a[Z] + b[Z]}; }
inline Point times(const Point& a, double factor) { return {a[X] * factor, a[Y] * factor, a[Z] * factor}; }
inline Point unit(const Point& a) { return times(a, 1 / norm(a)); }
inline Point cross(const Point& a, const Point& b) {
  return {a[Y] * b[Z] - a[Z] * b[Y], a[Z] * b[X] - a[X] * b[Z], a[X] * b[Y] - a[Y] * b[X]};
}
inline Point in_frame(const Frame& frame, const Point& point) {
  return {dot(frame[X], point), dot(frame[Y], point), dot(frame[Z], point)};
}
inline Point from_frame(const Frame& frame, const Point& point) {
  return plus(plus(times(frame[X], point[X]), times(frame[Y], point[Y])), times(frame[Z], point[Z]));
}
inline bool is_file_axis(const Point& direction) {
  return std::abs(direction[X]) == 1 || std::abs(direction[Y]) == 1 || std::abs(direction[Z]) == 1;
}
inline double middle_of(const Interval& span) { return (span.begin + span.end) / 2; }
inline Interval widened(const Interval& span, double value) {
  return {value < span.begin ? value : span.begin, value > span.end ? value : span.end};
}
inline constexpr Interval no_span{INFINITY, -INFINITY};

Interval extent_along(const Solid& solid, const Point& direction);

// The corners of the convex hull, anticlockwise.
std::vector<PlanePoint> convex_hull(std::vector<PlanePoint> points);

// With this z, and with x and y along the sides of the least rectangle round the solid. Here and below, axes
// that are the file's own but for rounding are made exactly so.
Frame frame_about(const Solid& solid, const Point& z);

struct LikelyAxes {
  Frame box;                    // of the least box round the solid
  std::vector<Point> of_tubes;  // the directions in which tubes may stand, the likeliest first
};
LikelyAxes likely_axes(const Solid& solid);

}  // namespace finflow::mesh
