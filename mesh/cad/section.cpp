#include "mesh/cad/section.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace finflow::mesh {
namespace {

using CutEdge = std::array<Point, 2>;  // in the direction in which the lid's rim runs

// The edges along which the plane cuts. `kept`, if given, gets what lies behind the plane.
std::vector<CutEdge> cut_solid(const Triangles& solid, Axis axis, double position, int side,
                               Triangles* kept) {
  std::vector<CutEdge> edges;
  for (const Triangle& triangle : solid) {
    const auto behind = [&](const Point& point) { return side * (point[axis] - position) < 0; };
    std::array<Point, 4> corners{};
    int count = 0;
    CutEdge edge{};
    for (int n = 0; n < 3; ++n) {
      const Point& from = triangle[n];
      const Point& to = triangle[(n + 1) % 3];
      if (behind(from)) corners[count++] = from;
      if (behind(from) == behind(to)) continue;
      // Always from the same end, so that both triangles of an edge find the same point.
      const auto [inner, outer] = behind(from) ? std::pair(from, to) : std::pair(to, from);
      Point crossing = part_way(inner, outer, (position - inner[axis]) / (outer[axis] - inner[axis]));
      crossing[axis] = position;
      corners[count++] = edge[behind(from) ? 1 : 0] = crossing;
    }
    if (edge[0] != edge[1]) edges.push_back(edge);
    for (int n = 2; n < count && kept != nullptr; ++n)
      kept->push_back({corners[0], corners[n - 1], corners[n]});
  }
  return edges;
}

// Fills the rim with trapezia. Where bodies overlap, each gets its own lid.
void add_lid(std::vector<CutEdge> rim, Axis axis, Triangles& solid) {
  const Axis along = axis == X ? Y : X;
  const Axis up = axis == Z ? Y : Z;
  const auto begin = [&](const CutEdge& edge) { return std::min(edge[0][along], edge[1][along]); };
  const auto at = [&](const CutEdge& edge, double place) {
    Point point = part_way(edge[0], edge[1], (place - edge[0][along]) / (edge[1][along] - edge[0][along]));
    point[along] = place;
    return point;
  };
  std::ranges::sort(rim, {}, begin);
  std::vector<double> stops;
  for (const CutEdge& edge : rim) stops.insert(stops.end(), {edge[0][along], edge[1][along]});
  std::ranges::sort(stops);
  stops.erase(std::unique(stops.begin(), stops.end()), stops.end());
  // A trapezium grows from slab to slab for as long as the same two edges bound it.
  using Sides = std::tuple<const CutEdge*, const CutEdge*, int>;  // lower, upper, and the winding between
  std::map<Sides, double> begun;
  std::vector<const CutEdge*> active;
  auto next = rim.begin();
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    const double here = stops[stop];
    for (; next != rim.end() && begin(*next) <= here; ++next) active.push_back(&*next);
    std::erase_if(
        active, [&](const CutEdge* edge) { return std::max((*edge)[0][along], (*edge)[1][along]) <= here; });
    std::ranges::sort(active, {},
                      [&](const CutEdge* edge) { return at(*edge, (here + stops[stop + 1]) / 2)[up]; });
    std::map<Sides, double> going_on;
    int winding = 0;
    for (std::size_t n = 1; n < active.size(); ++n) {
      winding += (*active[n - 1])[1][along] > (*active[n - 1])[0][along] ? 1 : -1;
      if (winding == 0) continue;
      const Sides sides{active[n - 1], active[n], winding};
      const auto earlier = begun.extract(sides);
      going_on[sides] = earlier ? earlier.mapped() : here;
    }
    for (const auto& [sides, from] : std::exchange(begun, std::move(going_on))) {
      const auto [lower, upper, layers] = sides;
      const auto [first, second] = layers > 0 ? std::pair(from, here) : std::pair(here, from);
      for (int layer = 0; layer < std::abs(layers); ++layer) {
        solid.push_back({at(*lower, first), at(*lower, second), at(*upper, second)});
        solid.push_back({at(*lower, first), at(*upper, second), at(*upper, first)});
      }
    }
  }
}

}  // namespace

std::vector<std::vector<PlanePoint>> section_outlines(const Triangles& solid, Axis axis, double position) {
  constexpr double rounding = 1e-9;  // [m]
  const auto in_plane = [&](const Point& point) {
    return PlanePoint{point[axis == X ? Y : X], point[axis == Z ? Y : Z]};
  };
  std::multimap<PlanePoint, PlanePoint> onward;
  for (const CutEdge& edge : cut_solid(solid, axis, position, 1, nullptr))
    onward.emplace(in_plane(edge[0]), in_plane(edge[1]));
  const auto leaving = [&](const PlanePoint& point) {
    for (auto edge = onward.lower_bound({point[0] - rounding, point[1]});
         edge != onward.end() && edge->first[0] < point[0] + rounding; ++edge) {
      if (std::abs(edge->first[1] - point[1]) < rounding) return edge;
    }
    return onward.end();
  };
  std::vector<std::vector<PlanePoint>> outlines;
  while (!onward.empty()) {
    std::vector<PlanePoint>& outline = outlines.emplace_back(1, onward.begin()->first);
    for (auto edge = onward.begin(); edge != onward.end(); edge = leaving(outline.back())) {
      outline.push_back(edge->second);
      onward.erase(edge);
    }
  }
  return outlines;
}

Triangles trimmed(const Triangles& solid, Axis axis, double position, int side) {
  Triangles kept;
  add_lid(cut_solid(solid, axis, position, side, &kept), axis, kept);
  return kept;
}

}  // namespace finflow::mesh
