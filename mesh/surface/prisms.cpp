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

void add_prism(const std::vector<Point>& first, const std::vector<Point>& second, Triangles& solid) {
  for (std::size_t corner = 0; corner < first.size(); ++corner) {
    const std::size_t next = (corner + 1) % first.size();
    add_quadrilateral({first[corner], first[next], second[next], second[corner]}, solid);
    if (corner == 0 || next == 0) continue;
    solid.push_back({first[0], first[next], first[corner]});
    solid.push_back({second[0], second[corner], second[next]});
  }
}

void add_punched_plate(const Point& panel, const std::vector<std::vector<PlanePoint>>& holes,
                       Triangles& solid) {
  const auto top = [&](const PlanePoint& p) { return Point{p[X], p[Y], panel[Z] / 2}; };
  const auto bottom = [&](const PlanePoint& p) { return Point{p[X], p[Y], -panel[Z] / 2}; };
  const auto add_faces = [&](const PlanePoint& a, const PlanePoint& b, const PlanePoint& c) {
    solid.push_back({top(a), top(b), top(c)});
    solid.push_back({bottom(a), bottom(c), bottom(b)});
  };
  // The metal lies on its left.
  const auto add_edge = [&](const PlanePoint& from, const PlanePoint& to) {
    add_quadrilateral({bottom(from), bottom(to), top(to), top(from)}, solid);
  };
  const int panels = static_cast<int>(holes.size());
  for (int index = 0; index < panels; ++index) {
    const std::vector<PlanePoint>& hole = holes[index];
    const double front = index * panel[X];
    const double rear = (index + 1) * panel[X];
    const std::array<PlanePoint, 4> rim{{{front, 0}, {rear, 0}, {rear, panel[Y]}, {front, panel[Y]}}};
    add_edge(rim[0], rim[1]);
    add_edge(rim[2], rim[3]);
    if (index == 0) add_edge(rim[3], rim[0]);
    if (index + 1 == panels) add_edge(rim[1], rim[2]);
    // Each side of the hole is joined to the corner of the panel that it faces, and fans fill the rest.
    const auto corner_of_hole = [&](std::size_t corner) { return hole[corner % hole.size()]; };
    const auto faced = [&](std::size_t side) {
      const bool faces_rear = corner_of_hole(side + 1)[Y] > corner_of_hole(side)[Y];
      const bool faces_far_side = corner_of_hole(side + 1)[X] < corner_of_hole(side)[X];
      return faces_far_side ? (faces_rear ? 2 : 3) : (faces_rear ? 1 : 0);
    };
    for (std::size_t side = 0; side < hole.size(); ++side) {
      const PlanePoint end = corner_of_hole(side + 1);
      add_edge(end, hole[side]);
      add_faces(end, hole[side], rim[faced(side)]);
      for (int corner = faced(side); corner != faced(side + 1); corner = (corner + 1) % 4)
        add_faces(end, rim[corner], rim[(corner + 1) % 4]);
    }
  }
}

}  // namespace finflow::mesh
