#include "mesh/surface/prisms.hpp"

#include <cmath>

namespace finflow::mesh {
namespace {

// The corners run anticlockwise, seen from outside.
void add_quadrilateral(const std::array<Point, 4>& corners, Triangles& solid) {
  solid.push_back({corners[0], corners[1], corners[2]});
  solid.push_back({corners[0], corners[2], corners[3]});
}

}  // namespace

SheetProfile bent_sheet(const std::vector<SidePoint>& middle, double thickness) {
  const auto normal = [&](std::size_t piece) {
    const double run = middle[piece + 1][0] - middle[piece][0];
    const double rise = middle[piece + 1][1] - middle[piece][1];
    return SidePoint{-rise / std::hypot(run, rise), run / std::hypot(run, rise)};
  };
  SheetProfile profile;
  for (std::size_t point = 0; point < middle.size(); ++point) {
    const SidePoint before = normal(point == 0 ? 0 : point - 1);
    const SidePoint after = normal(std::min(point, middle.size() - 2));
    const double mitre = thickness / 2 / (1 + before[0] * after[0] + before[1] * after[1]);
    const double dx = mitre * (before[0] + after[0]);
    const double dz = mitre * (before[1] + after[1]);
    const auto [x, z] = middle[point];
    profile.push_back({{{x - dx, z - dz}, {x + dx, z + dz}}});
  }
  return profile;
}

void add_sheet(const SheetProfile& profile, const Interval& span, Triangles& solid) {
  // Anticlockwise, seen from behind.
  const auto section = [&](std::size_t point) {
    const auto [lower, upper] = profile[point];
    return std::array<Point, 4>{{{lower[0], span.begin, lower[1]},
                                 {lower[0], span.end, lower[1]},
                                 {upper[0], span.end, upper[1]},
                                 {upper[0], span.begin, upper[1]}}};
  };
  std::array<Point, 4> front = section(0);
  add_quadrilateral({front[3], front[2], front[1], front[0]}, solid);
  for (std::size_t point = 1; point < profile.size(); ++point) {
    const std::array<Point, 4> rear = section(point);
    for (int side = 0; side < 4; ++side)
      add_quadrilateral({front[side], front[(side + 1) % 4], rear[(side + 1) % 4], rear[side]}, solid);
    front = rear;
  }
  add_quadrilateral(front, solid);
}

}  // namespace finflow::mesh
