#include "mesh/cad/probe.hpp"

#include <algorithm>

#include "mesh/cad/frame.hpp"

namespace finflow::mesh {
namespace {

// `slowness` is one over each part of the line's direction.
bool meets_box(const FilePoint& low, const FilePoint& high, const Point& start, const Point& slowness) {
  Interval inside{-INFINITY, INFINITY};
  for (const Axis axis : all_axes) {
    const auto [near, far] = std::minmax(
        {(low[axis] - start[axis]) * slowness[axis], (high[axis] - start[axis]) * slowness[axis]});
    inside = {std::max(inside.begin, near), std::min(inside.end, far)};
  }
  return inside.begin <= inside.end + 1e-9 * std::abs(inside.end);
}

// How far along the line it meets the triangle, and 1 if it enters there or -1 if it leaves.
std::optional<std::pair<double, int>> crossing_of(Triangle triangle, const Point& start,
                                                  const Point& direction) {
  for (Point& corner : triangle) corner = between(start, corner);
  Point weights{};
  for (const int n : {0, 1, 2})
    weights[n] = dot(cross(triangle[(n + 1) % 3], triangle[(n + 2) % 3]), direction);
  const bool is_leaving = std::ranges::min(weights) > 0;
  if (!is_leaving && std::ranges::max(weights) >= 0) return std::nullopt;
  return std::pair(dot(weights, in_frame(triangle, direction)) / (weights[0] + weights[1] + weights[2]),
                   is_leaving ? -1 : 1);
}

}  // namespace

Probe::Probe(const Solid& solid) : solid_(solid) {
  entries_.reserve(solid.faces.size());
  for (const Face& face : solid.faces) {
    const Point middle = centroid(solid.triangle(face));
    entries_.push_back(
        {{static_cast<float>(middle[X]), static_cast<float>(middle[Y]), static_cast<float>(middle[Z])},
         static_cast<std::uint32_t>(entries_.size())});
  }
  add_node(0, static_cast<std::uint32_t>(entries_.size()));
}

void Probe::add_node(std::uint32_t begin, std::uint32_t end) {
  constexpr std::uint32_t most_in_leaf = 16;
  const Node nothing{{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, begin, end, 0};
  const auto widen = [](Node& box, const FilePoint& point) {
    for (const Axis axis : all_axes) {
      box.low[axis] = std::min(box.low[axis], point[axis]);
      box.high[axis] = std::max(box.high[axis], point[axis]);
    }
  };
  const std::size_t place = nodes_.size();
  Node node = nodes_.emplace_back(nothing);
  if (end - begin <= most_in_leaf) {
    for (std::uint32_t n = begin; n < end; ++n) {
      for (const std::uint32_t corner : solid_.faces[entries_[n].face]) widen(node, solid_.points[corner]);
    }
  } else {
    Node middles = nothing;
    for (std::uint32_t n = begin; n < end; ++n) widen(middles, entries_[n].middle);
    const Axis longest =
        std::ranges::max(all_axes, {}, [&](Axis axis) { return middles.high[axis] - middles.low[axis]; });
    const std::uint32_t half = (begin + end) / 2;
    std::nth_element(entries_.begin() + begin, entries_.begin() + half, entries_.begin() + end,
                     [&](const Entry& a, const Entry& b) { return a.middle[longest] < b.middle[longest]; });
    add_node(begin, half);
    node.second = static_cast<std::uint32_t>(nodes_.size());
    add_node(half, end);
    for (const std::size_t child : {place + 1, std::size_t{node.second}}) {
      widen(node, nodes_[child].low);
      widen(node, nodes_[child].high);
    }
  }
  nodes_[place] = node;
}

std::vector<Interval> Probe::chords(const Point& start, const Point& direction) const {
  // Set aside a little, the line misses the edges on which round numbers would put it.
  const Point aside = plus(start, times({0.1414, 0.1732, 0.2236}, 1e-5 * solid_.rough_thickness));
  Point slowness{};
  for (const Axis axis : all_axes) slowness[axis] = direction[axis] != 0 ? 1 / direction[axis] : 1e30;
  std::vector<std::pair<double, int>> crossings;
  for (std::vector<std::uint32_t> due{0}; !due.empty();) {
    const std::uint32_t place = due.back();
    const Node& node = nodes_[place];
    due.pop_back();
    if (!meets_box(node.low, node.high, aside, slowness)) continue;
    if (node.second != 0) due.insert(due.end(), {place + 1, node.second});
    for (std::uint32_t n = node.begin; node.second == 0 && n < node.end; ++n) {
      if (const auto crossing =
              crossing_of(solid_.triangle(solid_.faces[entries_[n].face]), aside, direction))
        crossings.push_back(*crossing);
    }
  }
  std::ranges::sort(crossings);
  std::vector<Interval> metal;
  int depth = 0;
  for (const auto& [position, entering] : crossings) {
    if (depth == 0 && (metal.empty() || position > metal.back().end + seam_share * solid_.rough_thickness))
      metal.push_back({position, position});
    metal.back().end = position;
    depth += entering;
  }
  return metal;
}

std::optional<double> Probe::depth_under(const Triangle& face) const {
  const Point area = area_vector(face);
  if (!(norm(area) > 0)) return std::nullopt;
  for (const Interval& chord : chords(centroid(face), unit(area))) {
    const double seam = seam_share * solid_.rough_thickness;
    // A body that touches this one from outside would make the chord longer.
    if (std::abs(chord.end) < seam && chord.begin < -seam) return chord.length();
  }
  return std::nullopt;
}

}  // namespace finflow::mesh
