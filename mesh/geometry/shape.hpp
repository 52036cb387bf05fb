#pragma once

#include <array>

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

  [[nodiscard]] Interval extent(int axis) const override;
  [[nodiscard]] Interval chord(int axis, double across) const override;
  [[nodiscard]] WallPosition locate(const PlanePoint& point) const override;

 private:
  PlanePoint centre_;
  double radius_;
};

// Its long axis lies along x.
class Ellipse final : public Shape {
 public:
  Ellipse(const PlanePoint& centre, const PlanePoint& half_axes) : centre_(centre), half_(half_axes) {}

  [[nodiscard]] Interval extent(int axis) const override;
  [[nodiscard]] Interval chord(int axis, double across) const override;
  [[nodiscard]] WallPosition locate(const PlanePoint& point) const override;

 private:
  PlanePoint centre_;
  PlanePoint half_;
};

// Two straight sides along x, joined by half circles.
class Stadium final : public Shape {
 public:
  Stadium(const PlanePoint& centre, const PlanePoint& half_size)
      : centre_(centre), radius_(half_size[1]), half_side_(half_size[0] - half_size[1]) {}

  [[nodiscard]] Interval extent(int axis) const override;
  [[nodiscard]] Interval chord(int axis, double across) const override;
  [[nodiscard]] WallPosition locate(const PlanePoint& point) const override;

 private:
  // The circle of the outline's radius that is nearest to this x.
  [[nodiscard]] Circle circle_at(double x) const;

  PlanePoint centre_;
  double radius_;
  double half_side_;
};

}  // namespace finflow::mesh
