#include "mesh/cad/rings.hpp"

#include <algorithm>
#include <bitset>
#include <map>
#include <numbers>

namespace finflow::mesh {
namespace {

// Sizes come from the corners of the triangles, which lie on the true wall however coarse they are.
struct Wall {
  Triangles faces;
  std::vector<PlanePoint> corners;  // each once
};

constexpr int ring_sectors = 72;

// A part of a ring.
struct Arc {
  Ring ring;
  std::bitset<ring_sectors> sectors{};
  std::vector<Interval> heights{};  // of its faces at one angle, so that the rim of a helix is no tall wall
};

// Kasa's fit: least squares of x^2 + y^2 = 2 a x + 2 b y + c.
std::optional<Ring> circle_through(const std::vector<PlanePoint>& points) {
  const auto count = static_cast<double>(points.size());
  PlanePoint mean{};
  for (const PlanePoint& point : points) mean = {mean[X] + point[X] / count, mean[Y] + point[Y] / count};
  double xx = 0, xy = 0, yy = 0, xr = 0, yr = 0;
  for (const PlanePoint& point : points) {
    const double x = point[X] - mean[X];
    const double y = point[Y] - mean[Y];
    xx += x * x;
    xy += x * y;
    yy += y * y;
    xr += x * (x * x + y * y) / 2;
    yr += y * (x * x + y * y) / 2;
  }
  const double determinant = xx * yy - xy * xy;
  if (!(determinant > 1e-3 * (xx + yy) * (xx + yy))) return std::nullopt;  // nearly straight
  const PlanePoint centre{mean[X] + (xr * yy - yr * xy) / determinant,
                          mean[Y] + (yr * xx - xr * xy) / determinant};
  std::vector<double> radii;
  radii.reserve(points.size());
  for (const PlanePoint& point : points)
    radii.push_back(std::hypot(point[X] - centre[X], point[Y] - centre[Y]));
  std::ranges::sort(radii);
  const double radius = radii[radii.size() / 2];
  if (radii.back() - radii.front() > 0.04 * radius) return std::nullopt;
  return Ring{{TubeShape::round, 2 * radius, 2 * radius}, centre, {1, 0}, false, no_span, 0};
}

// The long axis of a convex outline, from its second moments of area.
PlanePoint long_axis_of(const std::vector<PlanePoint>& hull) {
  double area = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
  for (std::size_t n = 2; n < hull.size(); ++n) {
    const PlanePoint a{hull[n - 1][X] - hull[0][X], hull[n - 1][Y] - hull[0][Y]};
    const PlanePoint b{hull[n][X] - hull[0][X], hull[n][Y] - hull[0][Y]};
    const double part = (a[X] * b[Y] - a[Y] * b[X]) / 2;
    const auto moment = [&](int i, int j) {
      return part * (2 * a[i] * a[j] + 2 * b[i] * b[j] + a[i] * b[j] + b[i] * a[j]) / 12;
    };
    area += part;
    x += part * (a[X] + b[X]) / 3;
    y += part * (a[Y] + b[Y]) / 3;
    xx += moment(X, X);
    xy += moment(X, Y);
    yy += moment(Y, Y);
  }
  const double angle = std::atan2(2 * (xy - x * y / area), xx - yy - (x * x - y * y) / area) / 2;
  return {std::cos(angle), std::sin(angle)};
}

// An ellipse, or a flat tube with round ends; whole, or cut in half along its depth.
std::optional<Ring> oval_through(const Wall& wall) {
  const PlanePoint axis = long_axis_of(convex_hull(wall.corners));
  const auto turned = [&](const auto& point) {
    return PlanePoint{point[X] * axis[X] + point[Y] * axis[Y], point[Y] * axis[X] - point[X] * axis[Y]};
  };
  Interval along = no_span;
  Interval across = no_span;
  for (const PlanePoint& corner : wall.corners) {
    along = widened(along, turned(corner)[X]);
    across = widened(across, turned(corner)[Y]);
  }
  if (!(across.length() > 0.02 * along.length())) return std::nullopt;
  for (const double side : {middle_of(across), across.begin, across.end}) {
    const double thickness = 2 * std::max(across.end - side, side - across.begin);
    if (along.length() < 1.03 * thickness) continue;
    const PlanePoint centre{middle_of(along), side};
    const auto misfit = [&](TubeShape shape) {
      const auto outline = TubeSection{shape, along.length(), thickness}.outline(centre);
      double worst = 0;
      for (const PlanePoint& corner : wall.corners)
        worst = std::max(worst, std::abs(outline->locate(turned(corner)).distance));
      return worst;
    };
    const TubeShape shape = std::min(TubeShape::oblong, TubeShape::elliptical,
                                     [&](TubeShape a, TubeShape b) { return misfit(a) < misfit(b); });
    if (misfit(shape) > 0.04 * thickness) continue;
    return Ring{{shape, along.length(), thickness},
                {centre[X] * axis[X] - side * axis[Y], centre[X] * axis[Y] + side * axis[X]},
                axis,
                false,
                no_span,
                0};
  }
  return std::nullopt;
}

// The corners of any rectangle lie on a circle, but its sides do not.
bool follows_ring(const Wall& wall, const Ring& ring) {
  const auto outline = ring.section.outline({0, 0});
  const PlanePoint& axis = ring.lengthwise;
  return std::ranges::all_of(wall.faces, [&](const Triangle& face) {
    const Point at = between({ring.centre[X], ring.centre[Y], 0}, centroid(face));
    const PlanePoint turned{at[X] * axis[X] + at[Y] * axis[Y], at[Y] * axis[X] - at[X] * axis[Y]};
    return std::abs(outline->locate(turned).distance) < 0.05 * ring.section.thickness;
  });
}

std::optional<Arc> arc_of(const Wall& wall, bool may_be_oval) {
  if (wall.corners.size() < 4) return std::nullopt;
  std::optional<Ring> ring = circle_through(wall.corners);
  if (!ring && may_be_oval && wall.corners.size() >= 7) ring = oval_through(wall);
  if (!ring || !follows_ring(wall, *ring)) return std::nullopt;
  Arc arc{.ring = *ring};
  const Point centre{ring->centre[X], ring->centre[Y], 0};
  const auto sector = [&](const Point& point) {
    return std::atan2(point[Y] - centre[Y], point[X] - centre[X]) / 2 / std::numbers::pi * ring_sectors;
  };
  const double angle = sector(centroid(wall.faces[wall.faces.size() / 2]));
  double outwards = 0;
  for (const Triangle& face : wall.faces) {
    const Point radial = between(centre, centroid(face));
    outwards += area_vector(face)[X] * radial[X] + area_vector(face)[Y] * radial[Y];
    Interval turn = no_span;
    for (const Point& corner : face)
      turn = widened(turn, sector(face[0]) + std::remainder(sector(corner) - sector(face[0]), ring_sectors));
    for (long n = std::lround(turn.begin); n < std::lround(turn.end); ++n)
      arc.sectors.set((n + 2L * ring_sectors) % ring_sectors);
    const auto [low, high] = std::minmax({face[0][Z], face[1][Z], face[2][Z]});
    arc.ring.span = widened(widened(arc.ring.span, low), high);
    if (std::abs(std::remainder(middle_of(turn) - angle, ring_sectors)) <= turn.length() / 2 + 1e-9)
      arc.heights.push_back({low, high});
  }
  arc.ring.is_hollow = outwards < 0;
  return arc;
}

// Takes in the other if it is a part of the same ring, as in another body or another fin of a stack.
bool absorb_arc(Arc& arc, const Arc& other) {
  const double slack = 0.004 * arc.ring.section.thickness;
  if (arc.ring.is_hollow != other.ring.is_hollow ||
      std::abs(arc.ring.section.depth - other.ring.section.depth) > 2 * slack ||
      std::hypot(arc.ring.centre[X] - other.ring.centre[X], arc.ring.centre[Y] - other.ring.centre[Y]) >
          3 * slack)
    return false;
  arc.sectors |= other.sectors;
  arc.ring.span = widened(widened(arc.ring.span, other.ring.span.begin), other.ring.span.end);
  arc.heights.insert(arc.heights.end(), other.heights.begin(), other.heights.end());
  return true;
}

Ring finished_ring(Arc arc) {
  std::ranges::sort(arc.heights, {}, &Interval::begin);
  Interval stretch{-INFINITY, -INFINITY};
  for (const Interval& height : arc.heights) {
    stretch = height.begin > stretch.end + 1e-3 * height.length() ? height : widened(stretch, height.end);
    arc.ring.tallest = std::max(arc.ring.tallest, stretch.length());
  }
  return arc.ring;
}

using FaceList = std::vector<std::uint32_t>;

// Another body covers its middle and all its corners.
bool is_covered(const Probe& probe, const Triangle& face) {
  if (probe.depth_under(face)) return false;
  return std::ranges::none_of(face, [&](const Point& corner) {
    return probe
        .depth_under(
            {part_way(corner, face[0], 0.1), part_way(corner, face[1], 0.1), part_way(corner, face[2], 0.1)})
        .has_value();
  });
}

// Two faces belong to one wall if they share a corner, and turn by less than 50 deg as seen along z.
std::vector<FaceList> smooth_walls(const Solid& solid, const Frame& frame, const FaceList& faces) {
  constexpr double least_cosine = 0.64;
  std::vector<Point> normals;
  std::vector<std::array<std::uint32_t, 2>> uses;  // a point, and a place in the list of faces
  for (const std::uint32_t face : faces) {
    const Point area = in_frame(frame, area_vector(solid.triangle(solid.faces[face])));
    for (const std::uint32_t point : solid.faces[face])
      uses.push_back({point, static_cast<std::uint32_t>(normals.size())});
    normals.push_back(unit({area[X], area[Y], 0}));
  }
  Groups groups(faces.size());
  std::ranges::sort(uses);
  constexpr std::size_t most_neighbours = 12;
  for (std::size_t n = 0; n < uses.size(); ++n) {
    const auto [point, face] = uses[n];
    for (std::size_t m = n + 1; m < std::min(uses.size(), n + most_neighbours) && uses[m][0] == point; ++m) {
      if (dot(normals[face], normals[uses[m][1]]) > least_cosine) groups.join(face, uses[m][1]);
    }
  }
  std::vector<FaceList> walls(faces.size());
  for (std::uint32_t n = 0; n < faces.size(); ++n) walls[groups.of(n)].push_back(faces[n]);
  std::erase_if(walls, [](const auto& wall) { return wall.size() < 4; });
  return walls;
}

Wall wall_of(const Solid& solid, const Frame& frame, const FaceList& faces) {
  const bool is_mirrored = dot(cross(frame[X], frame[Y]), frame[Z]) < 0;
  Wall wall;
  for (const std::uint32_t face : faces) {
    for (Point& corner : wall.faces.emplace_back(solid.triangle(solid.faces[face]))) {
      corner = in_frame(frame, corner);
      wall.corners.push_back({corner[X], corner[Y]});
    }
    if (is_mirrored) std::swap(wall.faces.back()[1], wall.faces.back()[2]);
  }
  std::ranges::sort(wall.corners);
  wall.corners.erase(std::unique(wall.corners.begin(), wall.corners.end()), wall.corners.end());
  return wall;
}

}  // namespace

std::vector<Ring> RingFinder::rings(const Frame& frame, double most_lean) {
  FaceList upright;
  for (std::uint32_t face = 0; face < solid_.faces.size(); ++face) {
    const Point area = area_vector(solid_.triangle(solid_.faces[face]));
    if (std::abs(dot(area, frame[Z])) < most_lean * norm(area)) upright.push_back(face);
  }
  std::vector<Arc> arcs;
  const auto add_arc = [&](const FaceList& faces, bool may_be_oval) {
    std::optional<Arc> arc = arc_of(wall_of(solid_, frame, faces), may_be_oval);
    if (arc) arcs.push_back(std::move(*arc));
    return arc.has_value();
  };
  // Where a part was split into bodies, the faces of the cut run on from a ring, and may make it look oval.
  FaceList outer;
  for (const FaceList& faces : smooth_walls(solid_, frame, upright)) {
    if (add_arc(faces, !solid_.has_several_bodies) || !solid_.has_several_bodies) continue;
    std::ranges::copy_if(faces, std::back_inserter(outer), [&](std::uint32_t face) {
      if (!covered_[face]) covered_[face] = is_covered(probe_, solid_.triangle(solid_.faces[face]));
      return covered_[face] == false;
    });
  }
  for (const FaceList& faces : smooth_walls(solid_, frame, outer)) add_arc(faces, true);

  // The longest arc of a ring gives its size best.
  std::ranges::stable_sort(arcs, std::greater(), [](const Arc& arc) { return arc.sectors.count(); });
  std::multimap<double, Arc> joined;  // by the x of the centre
  for (Arc& arc : arcs) {
    const double x = arc.ring.centre[X];
    const double reach = 0.02 * arc.ring.section.thickness;
    if (std::none_of(joined.lower_bound(x - reach), joined.upper_bound(x + reach),
                     [&](auto& known) { return absorb_arc(known.second, arc); }))
      joined.emplace(x, std::move(arc));
  }
  std::vector<Ring> found;
  for (auto& [x, arc] : joined) {
    if (arc.sectors.count() >= ring_sectors / 2 - 2) found.push_back(finished_ring(std::move(arc)));
  }
  return found;
}

}  // namespace finflow::mesh
