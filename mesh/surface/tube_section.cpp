#include "mesh/surface/tube_section.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace finflow::mesh {
namespace {

// Its long axis lies along x.
class Ellipse final : public Shape {
 public:
  Ellipse(const PlanePoint& centre, const PlanePoint& half_axes) : centre_(centre), half_(half_axes) {}

  [[nodiscard]] Interval extent(int axis) const override {
    return {centre_[axis] - half_[axis], centre_[axis] + half_[axis]};
  }

  [[nodiscard]] Interval chord(int axis, double across) const override {
    const double offset = std::abs(across - centre_[1 - axis]) / half_[1 - axis];
    if (offset >= 1) return {};
    const double half = half_[axis] * std::sqrt((1 - offset) * (1 + offset));
    return {centre_[axis] - half, centre_[axis] + half};
  }

  // The nearest point of the outline is (a cosine, b sine), with cosine = a x / (s + a^2 - b^2) and
  // sine = b y / s. The sum of their squares is convex in s, so Newton's method climbs to its root.
  [[nodiscard]] WallPosition locate(const PlanePoint& point) const override {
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
      step = (cosine * cosine + sine * sine - 1) /
             (2 * (cosine * cosine / (s + focus_squared) + sine * sine / s));
    }
    const double speed = std::sqrt(b * b * cosine * cosine + a * a * sine * sine);
    const PlanePoint normal{b * cosine / speed, a * sine / speed};
    return {
        (x - a * cosine) * normal[0] + (y - b * sine) * normal[1],
        {std::copysign(normal[0], point[0] - centre_[0]), std::copysign(normal[1], point[1] - centre_[1])},
        a * b / (speed * speed * speed)};
  }

 private:
  PlanePoint centre_;
  PlanePoint half_;
};

// Two straight sides along x, joined by half circles.
class Stadium final : public Shape {
 public:
  Stadium(const PlanePoint& centre, const PlanePoint& half_size)
      : centre_(centre), radius_(half_size[1]), half_side_(half_size[0] - half_size[1]) {}

  [[nodiscard]] Interval extent(int axis) const override {
    const double half = radius_ + (axis == 0 ? half_side_ : 0);
    return {centre_[axis] - half, centre_[axis] + half};
  }

  [[nodiscard]] Interval chord(int axis, double across) const override {
    if (axis == 1) return circle_at(across).chord(axis, across);
    // A line along a side, to rounding, counts as inside: nothing may flow through it.
    const double offset = std::abs(across - centre_[1]);
    if (offset > radius_ * (1 + 1e-9)) return {};
    const double half = half_side_ + std::sqrt(std::max(radius_ - offset, 0.0) * (radius_ + offset));
    return {centre_[0] - half, centre_[0] + half};
  }

  [[nodiscard]] WallPosition locate(const PlanePoint& point) const override {
    WallPosition position = circle_at(point[0]).locate(point);
    if (std::abs(point[0] - centre_[0]) < half_side_) position.curvature = 0;
    return position;
  }

 private:
  // The circle of the outline's radius that is nearest to this x.
  [[nodiscard]] Circle circle_at(double x) const {
    return {{std::clamp(x, centre_[0] - half_side_, centre_[0] + half_side_), centre_[1]}, radius_};
  }

  PlanePoint centre_;
  double radius_;
  double half_side_;
};

}  // namespace

double TubeSection::perimeter() const {
  if (shape == TubeShape::flat) return 2 * (depth + thickness);
  if (shape == TubeShape::elliptical)
    return 2 * depth * std::comp_ellint_2(std::sqrt(1 - (thickness / depth) * (thickness / depth)));
  return std::numbers::pi * thickness + 2 * (depth - thickness);
}

double TubeSection::area() const {
  if (shape == TubeShape::flat) return depth * thickness;
  const double rounded = shape == TubeShape::elliptical ? depth : thickness;
  return std::numbers::pi * rounded * thickness / 4 + (depth - rounded) * thickness;
}

std::shared_ptr<const Shape> TubeSection::outline(const PlanePoint& centre) const {
  const PlanePoint half_size{depth / 2, thickness / 2};
  if (shape == TubeShape::elliptical) return std::make_shared<Ellipse>(centre, half_size);
  if (shape == TubeShape::oblong) return std::make_shared<Stadium>(centre, half_size);
  return std::make_shared<Circle>(centre, thickness / 2);
}

// Two like convex shapes touch where the centre of one lies on the other's outline at twice the size.
double TubeSection::clearance(const PlanePoint& offset) const {
  return TubeSection{shape, 2 * depth, 2 * thickness}.outline({0, 0})->locate(offset).distance;
}

TubeSection tube_section(const SurfaceDimensions& surface) {
  if (surface.tube_shape == TubeShape::round)
    return {TubeShape::round, surface.tube_diameter, surface.tube_diameter};
  return {surface.tube_shape, surface.tube_depth, surface.tube_thickness};
}

TubeSection collar_section(const SurfaceDimensions& surface) {
  if (surface.tube_shape != TubeShape::round) return tube_section(surface);
  return {TubeShape::round, surface.collar_diameter, surface.collar_diameter};
}

}  // namespace finflow::mesh
