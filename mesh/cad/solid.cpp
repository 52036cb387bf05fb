#include "mesh/cad/solid.hpp"

#include <bit>
#include <map>
#include <numeric>

#include "base/diagnostic/error.hpp"

namespace finflow::mesh {
namespace {

// Points closer than this are one. It is a little more than the rounding of six digits of text.
double crack_width(const Solid& solid) { return 5e-5 * norm(between(solid.low, solid.high)); }

void drop_collapsed_faces(Solid& solid) {
  std::erase_if(solid.faces, [](const Face& f) { return f[0] == f[1] || f[1] == f[2] || f[2] == f[0]; });
}

// Makes one point of the corners that are equal.
Solid indexed_solid(std::vector<FilePoint> corners) {
  struct Corner {
    FilePoint point;
    std::uint32_t place;
  };
  Solid solid{.faces = std::vector<Face>(corners.size() / 3), .digest = 0xcbf29ce484222325};
  solid.low.fill(INFINITY);
  solid.high.fill(-INFINITY);
  std::vector<Corner> sorted;
  sorted.reserve(corners.size());
  for (const FilePoint& corner : corners) {
    for (const Axis axis : all_axes) {
      if (!std::isfinite(corner[axis])) {
        throw InputError(fin_file_key(), "cad_coordinate_not_finite"_code,
                         {{"triangle", sorted.size() / 3 + 1}});
      }
      solid.low[axis] = std::min<double>(solid.low[axis], corner[axis]);
      solid.high[axis] = std::max<double>(solid.high[axis], corner[axis]);
      for (const std::uint8_t byte : std::bit_cast<std::array<std::uint8_t, 4>>(corner[axis]))
        solid.digest = (solid.digest ^ byte) * 0x100000001b3;  // FNV-1a
    }
    sorted.push_back({corner, static_cast<std::uint32_t>(sorted.size())});
  }
  corners = std::vector<FilePoint>();
  std::ranges::sort(sorted, {}, &Corner::point);
  for (const Corner& corner : sorted) {
    if (solid.points.empty() || solid.points.back() != corner.point) solid.points.push_back(corner.point);
    solid.faces[corner.place / 3][corner.place % 3] = static_cast<std::uint32_t>(solid.points.size() - 1);
  }
  drop_collapsed_faces(solid);
  return solid;
}

// One face's use of an edge.
struct EdgeUse {
  std::uint64_t ends;  // the lower point, then the higher
  std::uint32_t face;
  int direction;  // 1 from the lower point to the higher, or -1
};

// Calls visit(first, last) with the uses of each edge.
template <typename Visit>
void for_each_edge(const Solid& solid, const Visit& visit) {
  std::vector<EdgeUse> uses;
  uses.reserve(3 * solid.faces.size());
  for (std::uint32_t face = 0; face < solid.faces.size(); ++face) {
    for (int side = 0; side < 3; ++side) {
      const std::uint64_t from = solid.faces[face][side];
      const std::uint64_t to = solid.faces[face][(side + 1) % 3];
      uses.push_back({std::min(from, to) << 32U | std::max(from, to), face, from < to ? 1 : -1});
    }
  }
  std::ranges::sort(uses, {}, &EdgeUse::ends);
  for (auto first = uses.begin(); first != uses.end();) {
    const auto last =
        std::find_if(first, uses.end(), [&](const EdgeUse& use) { return use.ends != first->ends; });
    visit(first, last);
    first = last;
  }
}

// From point to point, as the faces run. In a closed solid each edge is run as often one way as the other.
using OpenEdges = std::vector<std::array<std::uint32_t, 2>>;

// Also notes whether bodies meet along an edge.
OpenEdges open_edges(Solid& solid) {
  OpenEdges open;
  for_each_edge(solid, [&](auto first, auto last) {
    const auto low = static_cast<std::uint32_t>(first->ends >> 32U);
    const auto high = static_cast<std::uint32_t>(first->ends);
    if (last - first > 2) solid.has_several_bodies = true;
    int excess = 0;
    for (auto use = first; use != last; ++use) excess += use->direction;
    open.insert(open.end(), std::abs(excess), excess > 0 ? std::array{low, high} : std::array{high, low});
  });
  return open;
}

// Where two bodies share a face, some programs write it once. Its edges then have three triangles, and it is
// the least of the patches between such edges whose removal makes them more even.
void drop_shared_faces(Solid& solid) {
  Groups patches(solid.faces.size());
  std::vector<EdgeUse> borders;
  std::map<std::uint64_t, int> excess;  // of the edges with more than two triangles
  for_each_edge(solid, [&](auto first, auto last) {
    if (last - first == 2) patches.join(first[1].face, first[0].face);
    for (auto use = first; use != last && last - first != 2; ++use) {
      borders.push_back(*use);
      if (last - first > 2) excess[use->ends] += use->direction;
    }
  });
  std::vector<double> areas(solid.faces.size());
  for (std::uint32_t face = 0; face < solid.faces.size(); ++face)
    areas[patches.of(face)] += norm(area_vector(solid.triangle(solid.faces[face])));
  std::map<std::pair<double, std::uint32_t>, std::vector<EdgeUse>> rims;
  for (const EdgeUse& use : borders) rims[{areas[patches.of(use.face)], patches.of(use.face)}].push_back(use);
  std::vector<bool> is_dropped(solid.faces.size());
  for (const auto& [patch, rim] : rims) {
    int evened = 0;
    for (const EdgeUse& use : rim) {
      const auto edge = excess.find(use.ends);
      evened += edge == excess.end()               ? -static_cast<int>(rim.size())
                : edge->second * use.direction > 0 ? 1
                                                   : -1;
    }
    if (evened <= 0) continue;
    for (const EdgeUse& use : rim) excess[use.ends] -= use.direction;
    is_dropped[patch.second] = true;
  }
  for (std::uint32_t face = 0; face < solid.faces.size(); ++face) {
    if (is_dropped[patches.of(face)]) solid.faces[face] = {};
  }
  drop_collapsed_faces(solid);
}

// Each repair returns how many things it changed.
std::size_t join_cracks(Solid& solid, const OpenEdges& open) {
  constexpr Point skew{0.7071, 0.5774, 0.4082};  // a unit vector along which few points tie
  std::vector<std::pair<double, std::uint32_t>> loose;
  for (const auto& edge : open) loose.emplace_back(dot(solid.point(edge[0]), skew), edge[0]);
  std::ranges::sort(loose);
  loose.erase(std::unique(loose.begin(), loose.end()), loose.end());
  std::vector<std::uint32_t> joined(solid.points.size());
  std::iota(joined.begin(), joined.end(), 0);
  const double width = crack_width(solid);
  std::size_t count = 0;
  for (auto kept = loose.begin(); kept != loose.end(); ++kept) {
    if (joined[kept->second] != kept->second) continue;
    for (auto other = kept + 1; other != loose.end() && other->first < kept->first + width; ++other) {
      const Point apart = between(solid.point(kept->second), solid.point(other->second));
      if (joined[other->second] != other->second || norm(apart) > width) continue;
      joined[other->second] = kept->second;
      ++count;
    }
  }
  for (Face& face : solid.faces) face = {joined[face[0]], joined[face[1]], joined[face[2]]};
  drop_collapsed_faces(solid);
  return count;
}

std::size_t drop_repeated_faces(Solid& solid, const OpenEdges& /*open*/) {
  for (Face& face : solid.faces) std::rotate(face.begin(), std::ranges::min_element(face), face.end());
  std::ranges::sort(solid.faces);
  const std::size_t before = solid.faces.size();
  solid.faces.erase(std::unique(solid.faces.begin(), solid.faces.end()), solid.faces.end());
  return before - solid.faces.size();
}

// In each patch of faces that meet two by two, the fewer are turned to agree with the rest.
std::size_t align_faces(Solid& solid, const OpenEdges& /*open*/) {
  struct Neighbours {
    std::array<std::uint32_t, 3> faces;
    std::array<bool, 3> opposed;
    std::uint8_t count;
  };
  std::vector<Neighbours> neighbours(solid.faces.size());
  for_each_edge(solid, [&](auto first, auto last) {
    if (last - first != 2) return;
    for (const int side : {0, 1}) {
      Neighbours& of = neighbours[first[side].face];
      of.faces[of.count] = first[1 - side].face;
      of.opposed[of.count++] = first[0].direction == first[1].direction;
    }
  });
  std::vector<int> sense(solid.faces.size());  // against the patch's first face; zero until it is reached
  std::size_t turned = 0;
  for (std::uint32_t seed = 0; seed < sense.size(); ++seed) {
    if (sense[seed] != 0) continue;
    std::vector<std::uint32_t> patch{seed};
    long balance = sense[seed] = 1;
    for (std::size_t next = 0; next < patch.size(); ++next) {
      const Neighbours& of = neighbours[patch[next]];
      for (int n = 0; n < of.count; ++n) {
        if (sense[of.faces[n]] != 0) continue;
        balance += sense[of.faces[n]] = of.opposed[n] ? -sense[patch[next]] : sense[patch[next]];
        patch.push_back(of.faces[n]);
      }
    }
    for (const std::uint32_t face : patch) {
      if ((sense[face] > 0) == (balance >= 0)) continue;
      std::swap(solid.faces[face][1], solid.faces[face][2]);
      ++turned;
    }
  }
  return turned;
}

// Closes a slit, or a flat hole whose whole rim can be seen from its centre. Any other has no one right lid.
bool close_hole(Solid& solid, const std::vector<std::uint32_t>& rim) {
  Point middle{};
  for (std::size_t n = 0; n < rim.size(); ++n)
    middle = part_way(middle, solid.point(rim[n]), 1.0 / static_cast<double>(n + 1));
  Point facing{};
  double area = 0;
  double perimeter = 0;
  for (std::size_t n = 0; n < rim.size(); ++n) {
    const Triangle part{middle, solid.point(rim[n]), solid.point(rim[(n + 1) % rim.size()])};
    for (const Axis axis : all_axes) facing[axis] += area_vector(part)[axis];
    area += norm(area_vector(part));
    perimeter += norm(between(part[1], part[2]));
  }
  constexpr double flat = 0.9999;  // the lid's projected area over its own
  if (area > crack_width(solid) * perimeter && norm(facing) < flat * area) return false;
  const auto apex = static_cast<std::uint32_t>(solid.points.size());
  solid.points.push_back(
      {static_cast<float>(middle[X]), static_cast<float>(middle[Y]), static_cast<float>(middle[Z])});
  for (std::size_t n = 0; n < rim.size(); ++n)
    solid.faces.push_back({apex, rim[(n + 1) % rim.size()], rim[n]});
  return true;
}

double surface_area(const Solid& solid) {
  double area = 0;
  for (const Face& face : solid.faces) area += norm(area_vector(solid.triangle(face)));
  return area;
}

std::size_t close_holes(Solid& solid, const OpenEdges& open) {
  const std::size_t faces = solid.faces.size();
  const double area = surface_area(solid);
  std::multimap<std::uint32_t, std::uint32_t> onward;
  for (const auto& edge : open) onward.emplace(edge[0], edge[1]);
  std::vector<std::uint32_t> path;
  std::vector<bool> on_path(solid.points.size());
  std::size_t closed = 0;
  // As many open edges leave a point as reach it, so a path can go on until it meets itself.
  while (!onward.empty()) {
    if (path.empty()) on_path[path.emplace_back(onward.begin()->first)] = true;
    const std::uint32_t next = onward.extract(path.back()).mapped();
    if (!on_path[next]) {
      on_path[path.emplace_back(next)] = true;
      continue;
    }
    const auto start = std::find(path.rbegin(), path.rend(), next).base() - 1;
    closed += close_hole(solid, {start, path.end()}) ? 1 : 0;
    const auto done = start == path.begin() ? start : start + 1;
    std::for_each(done, path.end(), [&](std::uint32_t point) { on_path[point] = false; });
    path.erase(done, path.end());
  }
  // Lids that are a large part of the surface would be a guess at the fin.
  constexpr double most_growth = 1.4;
  if (surface_area(solid) < most_growth * area) return closed;
  solid.faces.resize(faces);
  return 0;
}

// Turns each body whose volume is negative.
std::size_t turn_outwards(Solid& solid) {
  Groups bodies(solid.points.size());
  for (const Face& face : solid.faces) {
    for (const int corner : {1, 2}) bodies.join(face[0], face[corner]);
  }
  std::vector<double> volumes(solid.points.size());
  for (const Face& face : solid.faces)
    volumes[bodies.of(face[0])] += volume_under(solid.triangle(face), solid.point(bodies.of(face[0])));
  std::size_t turned = 0;
  for (Face& face : solid.faces) {
    if (bodies.of(face[0]) != bodies.of(solid.faces[0][0])) solid.has_several_bodies = true;
    if (volumes[bodies.of(face[0])] >= 0) continue;
    std::swap(face[1], face[2]);
    ++turned;
  }
  return turned;
}

}  // namespace

Solid mended_solid(std::vector<FilePoint> corners) {
  Solid solid = indexed_solid(std::move(corners));
  if (solid.faces.empty()) throw InputError(fin_file_key(), "cad_no_triangles"_code);
  OpenEdges open = open_edges(solid);
  const auto repair = [&](std::size_t (*step)(Solid&, const OpenEdges&), const Code& code) {
    const std::size_t count = open.empty() ? 0 : step(solid, open);
    if (count == 0) return;
    solid.repairs.push_back({code, {{"count", count}}});
    open = open_edges(solid);
  };
  repair(drop_repeated_faces, "cad_repeats_dropped"_code);
  if (!open.empty()) {
    drop_shared_faces(solid);
    open = open_edges(solid);
  }
  repair(join_cracks, "cad_corners_joined"_code);
  repair(align_faces, "cad_triangles_turned"_code);
  repair(close_holes, "cad_holes_closed"_code);
  if (!open.empty()) {
    const FilePoint& at = solid.points[open.front()[0]];
    throw InputError(fin_file_key(), "cad_solid_open"_code,
                     {{"edges", open.size()}, {"at", std::vector<double>{at[X], at[Y], at[Z]}}});
  }
  if (const std::size_t turned = turn_outwards(solid); turned > 0)
    solid.repairs.push_back({"cad_solid_inside_out"_code, {{"count", turned}}});
  double volume = 0;
  for (const Face& face : solid.faces) volume += volume_under(solid.triangle(face), solid.low);
  solid.area = surface_area(solid);
  solid.rough_thickness = 2 * volume / solid.area;
  if (!(solid.rough_thickness > 1e-7 * norm(between(solid.low, solid.high))))
    throw InputError(fin_file_key(), "cad_no_thickness"_code);
  return solid;
}

}  // namespace finflow::mesh
