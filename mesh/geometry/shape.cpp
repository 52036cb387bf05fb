#include "mesh/geometry/shape.hpp"

#include <algorithm>
#include <cmath>

namespace finflow::mesh {

Interval Circle::extent(int axis) const { return {centre_[axis] - radius_, centre_[axis] + radius_}; }

Interval Circle::chord(int axis, double across) const {
  const double offset = std::abs(across - centre_[1 - axis]);
  if (offset >= radius_) return {};
  const double half = std::sqrt((radius_ - offset) * (radius_ + offset));
  return {centre_[axis] - half, centre_[axis] + half};
}

WallPosition Circle::locate(const PlanePoint& point) const {
  const double x = point[0] - centre_[0];
  const double y = point[1] - centre_[1];
  const double from_centre = std::sqrt(x * x + y * y);
  return {from_centre - radius_,
          from_centre > 0 ? PlanePoint{x / from_centre, y / from_centre} : PlanePoint{1, 0}, 1 / radius_};
}

Interval Ellipse::extent(int axis) const {
  return {centre_[axis] - half_[axis], centre_[axis] + half_[axis]};
}

Interval Ellipse::chord(int axis, double across) const {
  const double offset = std::abs(across - centre_[1 - axis]) / half_[1 - axis];
  if (offset >= 1) return {};
  const double half = half_[axis] * std::sqrt((1 - offset) * (1 + offset));
  return {centre_[axis] - half, centre_[axis] + half};
}

// The nearest point of the outline is (a cosine, b sine), with cosine = a x / (s + a^2 - b^2) and
// sine = b y / s. The sum of their squares is convex in s, so Newton's method climbs to its root.
WallPosition Ellipse::locate(const PlanePoint& point) const {
  const auto [a, b] = half_;
  const double x = std::abs(point[0] - centre_[0]);
  const double y = std::max(std::abs(point[1] - centre_[1]), 1e-12 * b);
  const double focus_squared = a * a - b * b;
  double s = std::max(b * y, a * x - focus_squared);
  double cosine = 0;
  double sine = 0;
  for (double step = s; step > 1e-13 * s; s += step) {
    cosine = a * x / (s + focus_squared);
    sine = b * y / s;
    step =
        (cosine * cosine + sine * sine - 1) / (2 * (cosine * cosine / (s + focus_squared) + sine * sine / s));
  }
  const double speed = std::sqrt(b * b * cosine * cosine + a * a * sine * sine);
  const PlanePoint normal{b * cosine / speed, a * sine / speed};
  return {(x - a * cosine) * normal[0] + (y - b * sine) * normal[1],
          {std::copysign(normal[0], point[0] - centre_[0]), std::copysign(normal[1], point[1] - centre_[1])},
          a * b / (speed * speed * speed)};
}

Circle Stadium::circle_at(double x) const {
  return {{std::clamp(x, centre_[0] - half_side_, centre_[0] + half_side_), centre_[1]}, radius_};
}

Interval Stadium::extent(int axis) const {
  const double half = radius_ + (axis == 0 ? half_side_ : 0);
  return {centre_[axis] - half, centre_[axis] + half};
}

Interval Stadium::chord(int axis, double across) const {
  if (axis == 1) return circle_at(across).chord(axis, across);
  // A line along a side, to rounding, counts as inside: nothing may flow through it.
  const double offset = std::abs(across - centre_[1]);
  if (offset > radius_ * (1 + 1e-9)) return {};
  const double half = half_side_ + std::sqrt(std::max(radius_ - offset, 0.0) * (radius_ + offset));
  return {centre_[0] - half, centre_[0] + half};
}

WallPosition Stadium::locate(const PlanePoint& point) const {
  WallPosition position = circle_at(point[0]).locate(point);
  if (std::abs(point[0] - centre_[0]) < half_side_) position.curvature = 0;
  return position;
}

}  // namespace finflow::mesh
