#include "mesh/cad/frame.hpp"

#include <algorithm>
#include <unordered_map>

namespace finflow::mesh {
namespace {

constexpr double slight_turn = 0.9994;  // the cosine of 2 deg

// The summed area vectors of the faces that look the same way or its opposite; the largest first.
std::vector<Point> plane_areas(const Solid& solid) {
  constexpr double steps = 200;
  std::unordered_map<long, Point> sums;
  for (const Face& face : solid.faces) {
    Point area = area_vector(solid.triangle(face));
    if (!(norm(area) > 0)) continue;
    if (dot(area, {0.7071, 0.5774, 0.4082}) < 0) area = times(area, -1);
    long key = 0;
    for (const double part : unit(area)) key = 1000 * key + std::lround(steps * (part + 1));
    sums[key] = plus(sums[key], area);
  }
  std::vector<Point> planes;
  planes.reserve(sums.size());
  for (const auto& entry : sums) planes.push_back(entry.second);
  std::ranges::sort(planes, std::greater(), [](const Point& area) { return std::pair(norm(area), area); });
  return planes;
}

Point snapped_direction(const Point& direction) {
  for (const Point& axis : file_frame) {
    if (norm(cross(axis, direction)) < 2e-4) return axis;
  }
  return direction;
}

double box_volume(const Solid& solid, const Frame& frame) {
  return extent_along(solid, frame[X]).length() * extent_along(solid, frame[Y]).length() *
         extent_along(solid, frame[Z]).length();
}

// Whether faces bound the solid squarely along at least two of the file's axes.
bool is_square_to_file(const Solid& solid) {
  const double rounding = 1e-6 * norm(between(solid.low, solid.high));
  const auto is_bounded = [&](Axis axis) {
    return std::ranges::any_of(solid.faces, [&](const Face& face) {
      const Triangle corners = solid.triangle(face);
      const auto [low, high] = std::minmax({corners[0][axis], corners[1][axis], corners[2][axis]});
      return (high < solid.low[axis] + rounding || low > solid.high[axis] - rounding) &&
             std::abs(area_vector(corners)[axis]) > 0.99 * norm(area_vector(corners));
    });
  };
  return std::ranges::count_if(all_axes, is_bounded) >= 2;
}

// Whether these faces are only a few of many that lean nearly alike, as on a tapered fin.
bool is_part_of_cone(const Point& plane, const std::vector<Point>& planes) {
  double beside = 0;
  for (const Point& other : planes) {
    const double turn = norm(cross(unit(plane), unit(other)));
    beside += turn > 0.005 && turn < 0.08 ? norm(other) : 0;
  }
  return beside > norm(plane);
}

// The normals of narrow faces are rough, so the box is turned about each of its axes until it fits. Broad
// flat faces are exact, and have the last word.
Frame polished(const Solid& solid, Frame frame, const std::vector<Point>& planes) {
  for (int turn = 0; turn < 6; ++turn) {
    const Frame better = frame_about(solid, frame[X]);
    const double along = std::abs(dot(better[X], frame[Y]));
    const bool is_slight = std::max(along, std::abs(dot(better[Y], frame[Y]))) > slight_turn;
    frame = !is_slight    ? Frame{frame[Y], frame[Z], frame[X]}
            : along > 0.5 ? better
                          : Frame{better[Y], better[X], better[Z]};
  }
  for (const Point& plane : planes) {
    if (norm(plane) < 0.05 * solid.area) break;
    if (is_part_of_cone(plane, planes)) continue;
    for (const Point& axis : frame) {
      if (std::abs(dot(axis, unit(plane))) > slight_turn) return frame_about(solid, unit(plane));
    }
  }
  return frame;
}

}  // namespace

Interval extent_along(const Solid& solid, const Point& direction) {
  Interval extent = no_span;
  for (std::uint32_t n = 0; n < solid.points.size(); ++n)
    extent = widened(extent, dot(solid.point(n), direction));
  return extent;
}

// Andrew's monotone chain.
std::vector<PlanePoint> convex_hull(std::vector<PlanePoint> points) {
  std::ranges::sort(points);
  std::vector<PlanePoint> hull;
  for (int side = 0; side < 2 && !points.empty(); ++side) {
    const std::size_t kept = hull.size();
    for (const PlanePoint& next : points) {
      for (; hull.size() >= kept + 2; hull.pop_back()) {
        const PlanePoint& from = hull[hull.size() - 2];
        const PlanePoint& by = hull.back();
        if ((by[X] - from[X]) * (next[Y] - from[Y]) > (by[Y] - from[Y]) * (next[X] - from[X])) break;
      }
      hull.push_back(next);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

Frame frame_about(const Solid& solid, const Point& z) {
  const Point up = snapped_direction(z);
  const Point first = unit(cross(up, std::abs(up[X]) < 0.9 ? file_frame[X] : file_frame[Y]));
  const Point second = cross(up, first);
  constexpr std::size_t batch = 1 << 14;  // the hull of many points is quicker in parts
  std::vector<PlanePoint> hull;
  for (std::uint32_t n = 0; n < solid.points.size(); ++n) {
    hull.push_back({dot(solid.point(n), first), dot(solid.point(n), second)});
    if (n % batch == batch - 1 || n + 1 == solid.points.size()) hull = convex_hull(std::move(hull));
  }
  // One side of the least rectangle lies along an edge of the hull.
  double least = INFINITY;
  Point x = first;
  const std::size_t stride = 1 + hull.size() / 2000;
  for (std::size_t n = 0; n < hull.size(); n += stride) {
    const PlanePoint& to = hull[(n + 1) % hull.size()];
    const Point edge = unit({to[X] - hull[n][X], to[Y] - hull[n][Y], 0});
    Interval along = no_span;
    Interval across = no_span;
    for (const PlanePoint& point : hull) {
      along = widened(along, point[X] * edge[X] + point[Y] * edge[Y]);
      across = widened(across, point[Y] * edge[X] - point[X] * edge[Y]);
    }
    if (const double area = along.length() * across.length(); area > 0 && area < least) {
      least = area;
      x = plus(times(first, edge[X]), times(second, edge[Y]));
    }
  }
  Frame frame{x, cross(up, x), up};
  if (!is_file_axis(up)) return frame;
  frame = {snapped_direction(frame[X]), snapped_direction(frame[Y]), up};
  if (frame[X] < frame[Y] && is_file_axis(frame[X])) std::swap(frame[X], frame[Y]);
  return frame;
}

LikelyAxes likely_axes(const Solid& solid) {
  const std::vector<Point> planes = plane_areas(solid);
  std::vector<Point> seeds;
  for (std::size_t n = 0; n < std::min<std::size_t>(planes.size(), 4); ++n) seeds.push_back(unit(planes[n]));
  // Waves, and the walls of tubes, run at right angles to any two of their faces.
  Point along{};
  for (std::size_t n = 1; n < std::min<std::size_t>(planes.size(), 40); ++n) {
    if (const Point both = cross(seeds[0], planes[n]); norm(both) > norm(along)) along = both;
  }
  if (norm(along) > 0) seeds.push_back(along = unit(along));
  for (const Point& plane : planes) {
    if (seeds.size() < 8 && std::abs(dot(unit(plane), along)) < 1e-3) seeds.push_back(unit(plane));
  }

  LikelyAxes likely{file_frame, {}};
  if (!is_square_to_file(solid)) {
    // A few legs with round folds have a least box that is askew, so a mostly flat sheet gets a head start.
    const bool is_flat = norm(planes[0]) > 0.25 * solid.area &&
                         std::none_of(planes.begin() + 1, planes.end(), [&](const Point& other) {
                           return std::abs(dot(other, seeds[0])) > 0.2 * norm(planes[0]);
                         });
    double least = INFINITY;
    for (const Point& seed : seeds) {
      const Frame frame = frame_about(solid, seed);
      const double volume = box_volume(solid, frame) * (is_flat && seed == seeds[0] ? 0.7 : 1);
      if (volume < 0.99 * least) {
        least = volume;
        likely.box = frame;
      }
    }
    likely.box = polished(solid, likely.box, planes);
    const auto is_own = [](const Point& axis) { return is_file_axis(snapped_direction(axis)); };
    if (std::ranges::all_of(likely.box, is_own)) likely.box = file_frame;
  }
  seeds.insert(seeds.begin(), likely.box.begin(), likely.box.end());
  for (const Point& seed : seeds) {
    const auto is_alike = [&](const Point& known) { return std::abs(dot(known, seed)) > 0.99999; };
    if (std::ranges::none_of(likely.of_tubes, is_alike)) likely.of_tubes.push_back(snapped_direction(seed));
  }
  return likely;
}

}  // namespace finflow::mesh
