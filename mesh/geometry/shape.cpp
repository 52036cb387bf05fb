#include "mesh/geometry/shape.hpp"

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
  const double reach = std::sqrt(x * x + y * y);
  return {reach - radius_, reach > 0 ? PlanePoint{x / reach, y / reach} : PlanePoint{1, 0}, 1 / radius_};
}

}  // namespace finflow::mesh
