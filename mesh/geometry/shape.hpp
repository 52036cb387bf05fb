#pragma once

#include <array>
#include <cmath>

namespace finflow::mesh {

using PlanePoint = std::array<double, 2>;  // x, y [m]

struct Interval {
  double begin = 0;
  double end = 0;

  [[nodiscard]] double length() const { return end > begin ? end - begin : 0; }
};

// How a point lies to the nearest piece of a shape's outline.
struct WallPosition {
  double distance = 0;   // negative inside [m]
  PlanePoint normal{};   // out of the shape
  double curvature = 0;  // of the outline [1/m]
};

// A convex outline in the x-y plane.
class Shape {
 public:
  virtual ~Shape() = default;

  [[nodiscard]] virtual Interval extent(int axis) const = 0;
  // The part inside the shape of the line along `axis` whose other coordinate is `across`.
  [[nodiscard]] virtual Interval chord(int axis, double across) const = 0;
  [[nodiscard]] virtual WallPosition locate(const PlanePoint& point) const = 0;
};

class Circle final : public Shape {
 public:
  Circle(const PlanePoint& centre, double radius) : centre_(centre), radius_(radius) {}

  [[nodiscard]] Interval extent(int axis) const override {
    return {centre_[axis] - radius_, centre_[axis] + radius_};
  }

  [[nodiscard]] Interval chord(int axis, double across) const override {
    const double offset = std::abs(across - centre_[1 - axis]);
    if (offset >= radius_) return {};
    const double half = std::sqrt((radius_ - offset) * (radius_ + offset));
    return {centre_[axis] - half, centre_[axis] + half};
  }

  [[nodiscard]] WallPosition locate(const PlanePoint& point) const override {
    const double x = point[0] - centre_[0];
    const double y = point[1] - centre_[1];
    const double from_centre = std::sqrt(x * x + y * y);
    return {from_centre - radius_,
            from_centre > 0 ? PlanePoint{x / from_centre, y / from_centre} : PlanePoint{1, 0}, 1 / radius_};
  }

 private:
  PlanePoint centre_;
  double radius_;
};

}  // namespace finflow::mesh
