// Cuts the simulated fin out of a drawing.
#include "mesh/cad/cad_fin.hpp"

#include <algorithm>
#include <map>

#include "mesh/cad/drawing.hpp"
#include "mesh/cad/section.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

template <typename Change>
void change_corners(Triangles& solid, const Change& change) {
  for (Triangle& triangle : solid) std::ranges::for_each(triangle, change);
}

void add_moved(Triangles& solid, Triangles more, const PlanePoint& by) {
  change_corners(more, [&](Point& corner) { corner = plus(corner, {by[X], by[Y], 0}); });
  solid.insert(solid.end(), more.begin(), more.end());
}

Triangles part_within(Triangles solid, Axis axis, const Interval& span) {
  const Interval extent = extent_of(solid, axis);
  if (extent.begin < span.begin) solid = trimmed(solid, axis, span.begin, -1);
  return extent.end > span.end ? trimmed(solid, axis, span.end, 1) : solid;
}

// The z that holds one whole fin. In a stack it also holds parts of its neighbours. Those fall on the fin's
// own periodic images, and so do no harm.
Interval slice_of_one_fin(const CadFin& fin, const SurfaceDimensions& surface) {
  const Stack& stack = fin.drawing->stack;
  const double pitch = surface.fin_pitch;
  const double top = fin.scale[Z] * stack.middle.length();
  const double margin = surface.fin_thickness / 3;
  if (fin.legs > 1) return {top / 2 - pitch - margin, top / 2 + pitch + margin};
  if (stack.fins > 1) return {-margin, std::max(top + margin, pitch - margin / 2)};
  if (fin.tubes.empty() || fin.drawing->tubes->is_bare_hole) return {-INFINITY, INFINITY};
  return {-pitch - margin, top + pitch + margin};
}

// Corners that lie on the side of the strip or at the end of a row, but for rounding, are put there.
void snap_to_pitches(Triangles& solid, const SurfaceDimensions& surface) {
  const PlanePoint steps{surface.longitudinal_pitch, surface.transverse_pitch / 2};
  change_corners(solid, [&](Point& corner) {
    for (const Axis axis : {X, Y}) {
      const double nearest = steps[axis] * std::round(corner[axis] / steps[axis]);
      if (std::abs(corner[axis] - nearest) < surface.fin_thickness / 20) corner[axis] = nearest;
    }
  });
}

// The simulation has tubes of its own. Whatever lies within one is drawn in to half its size, and the sheet
// is carried on to it. So the cells that the tube's wall cuts hold the sheet, and no hole, collar or second
// wall.
void join_to_tube(Triangles& solid, const PlanePoint& centre, const SurfaceDimensions& surface,
                  const TubeSection& drawn) {
  const TubeSection collar = collar_section(surface);
  const TubeSection widest{collar.shape, std::max(collar.depth, drawn.depth),
                           std::max(collar.thickness, drawn.thickness)};
  const auto outline = widest.outline(centre);
  const double slack = 0.005 * widest.depth + surface.fin_thickness / 10;
  const auto is_inside = [&](const Point& corner) {
    return std::abs(corner[X] - centre[X]) < widest.depth &&
           std::abs(corner[Y] - centre[Y]) < widest.thickness &&
           outline->locate({corner[X], corner[Y]}).distance < slack;
  };
  const auto drawn_in = [&](const Point& corner) {
    return part_way(corner, {centre[X], centre[Y], corner[Z]}, 0.5);
  };
  std::map<std::array<Point, 2>, int> rim;  // how often an edge is run from its lower end, less the other way
  for (Triangle& triangle : solid) {
    if (!std::ranges::all_of(triangle, is_inside)) continue;
    for (const int n : {0, 1, 2}) {
      const auto& [low, high] = std::minmax(triangle[n], triangle[(n + 1) % 3]);
      rim[{low, high}] += triangle[n] == low ? 1 : -1;
    }
    std::ranges::transform(triangle, triangle.begin(), drawn_in);
  }
  for (const auto& [edge, excess] : rim) {
    const Point& from = edge[excess > 0 ? 0 : 1];
    const Point& to = edge[excess > 0 ? 1 : 0];
    for (int layer = 0; layer < std::abs(excess); ++layer)
      solid.insert(solid.end(), {{from, to, drawn_in(to)}, {from, drawn_in(to), drawn_in(from)}});
  }
}

TubeSection drawn_section(const CadFin& fin) {
  const TubeSection& outside = fin.drawing->tubes->outside;
  return {outside.shape, fin.scale[Z] * outside.depth, fin.scale[Z] * outside.thickness};
}

// The simulation has flat tubes and square folds of its own, so only the legs are kept. They go on straight
// to the tubes. Slanted legs keep their folds.
Triangles legs_of(const Triangles& solid, const CadFin& fin, const Channel& channel) {
  const double scale = fin.scale[Y] * dot(fin.axes[Y], fin.drawing->frame[channel.across]);
  const auto placed = [&](const Interval& span) {
    return widened(widened(no_span, scale * span.begin + fin.shift[Y]), scale * span.end + fin.shift[Y]);
  };
  const Interval faces = placed(channel.faces);
  if (channel.is_slanted) return part_within(solid, Y, faces);
  const Interval straight = placed(channel.straight);
  Triangles legs = part_within(solid, Y, straight);
  change_corners(legs, [&](Point& corner) {
    corner[Y] = corner[Y] == straight.begin ? faces.begin : corner[Y] == straight.end ? faces.end : corner[Y];
  });
  return legs;
}

// One transverse pitch from `start` on, moved by whole pitches to lie between y = 0 and one pitch.
Triangles wrapped_pitch(Triangles solid, double start, double pitch) {
  solid = part_within(std::move(solid), Y, {start, start + pitch});
  const double joint = pitch * std::ceil(start / pitch - 1e-9);
  Triangles wrapped;
  add_moved(wrapped, part_within(solid, Y, {joint, INFINITY}), {0, -joint});
  if (joint > start + 1e-6 * pitch) add_moved(wrapped, trimmed(solid, Y, joint, 1), {0, pitch - joint});
  return wrapped;
}

// The file's rows, from y = 0 to half a transverse pitch or a whole one.
Triangles strip_of(Triangles solid, const CadFin& fin, const SurfaceDimensions& surface) {
  const double pitch = surface.transverse_pitch;
  std::erase_if(solid, [&](const Triangle& triangle) {
    const auto [low, high] = std::minmax({triangle[0][Y], triangle[1][Y], triangle[2][Y]});
    return high < fin.strip.begin - pitch || low > fin.strip.end + pitch;
  });
  for (const PlanePoint& centre : fin.tubes) {
    if (std::abs(centre[Y] - middle_of(fin.strip)) < pitch)
      join_to_tube(solid, centre, surface, drawn_section(fin));
  }
  if (fin.strip.length() > 0.75 * pitch) {
    solid = wrapped_pitch(std::move(solid), fin.strip.begin, pitch);
    return fin.spans_pitch ? solid : part_within(std::move(solid), Y, {0, pitch / 2});
  }
  Triangles half;
  add_moved(half, part_within(std::move(solid), Y, fin.strip), {0, -fin.strip.begin});
  if (std::lround(2 * fin.strip.begin / pitch) % 2 != 0) reflect(half, pitch / 4);
  return half;
}

Triangles repeated_rows(const Triangles& rows, const CadFin& fin, const SurfaceDimensions& surface) {
  const double period = fin.file_rows * surface.longitudinal_pitch;
  const double pitch = surface.transverse_pitch;
  Triangles all;
  for (int first = 0; first < surface.rows; first += fin.file_rows) {
    const int left = surface.rows - first;
    const bool keeps_edges = !fin.tubes.empty() && !surface.periodic;
    const Interval kept{first == 0 && keeps_edges ? -INFINITY : 0,
                        left == fin.file_rows && keeps_edges
                            ? INFINITY
                            : std::min(period, left * surface.longitudinal_pitch)};
    Triangles copy = part_within(rows, X, kept);
    if (has_offset_rows(surface) && first % 2 != 0 && fin.spans_pitch) {
      Triangles aside;
      add_moved(aside, std::move(copy), {0, pitch / 2});
      copy = wrapped_pitch(std::move(aside), pitch / 2, pitch);
    } else if (has_offset_rows(surface) && first % 2 != 0) {
      reflect(copy, pitch / 4);
    }
    add_moved(all, std::move(copy), {first * surface.longitudinal_pitch, 0});
  }
  return all;
}

// About the origin: the disc of one of the file's rows that lies nearest to its middle.
Triangles disc_of_row(const Triangles& solid, int row, const CadFin& fin, const SurfaceDimensions& surface) {
  const auto distance = [](const PlanePoint& centre, const Point& point) {
    return std::hypot(point[X] - centre[X], point[Y] - centre[Y]);
  };
  const PlanePoint centre = std::ranges::min(fin.tubes, {}, [&](const PlanePoint& one) {
    return std::pair(std::abs(std::floor(one[X] / surface.longitudinal_pitch) - row),
                     std::abs(one[Y] - middle_of(fin.outline[Y])));
  });
  const double radius = surface.at("fin_diameter") / 2;
  Triangles own;
  std::ranges::copy_if(solid, std::back_inserter(own), [&](const Triangle& triangle) {
    const Point middle = centroid(triangle);
    const double from_centre = distance(centre, middle);
    return from_centre < 1.05 * radius && std::ranges::none_of(fin.tubes, [&](const PlanePoint& other) {
             return distance(other, middle) < from_centre;
           });
  });
  Triangles disc;
  add_moved(disc, std::move(own), {-centre[X], -centre[Y]});
  if (fin.drawing->tubes->outside.depth > 0) join_to_tube(disc, {0, 0}, surface, drawn_section(fin));
  if (const Interval width = extent_of(disc, Y); width.length() < 1.1 * radius) {
    Triangles other_half = disc;
    reflect(other_half, 0);
    add_moved(disc, std::move(other_half), {});
  }
  return disc;
}

Triangles bank_of_discs(const Triangles& solid, const CadFin& fin, const SurfaceDimensions& surface) {
  const double pitch = surface.transverse_pitch;
  Triangles bank;
  std::vector<Triangles> discs;
  for (int row = 0; row < surface.rows; ++row) {
    if (row < fin.file_rows) discs.push_back(disc_of_row(solid, row, fin, surface));
    const double x = (row + 0.5) * surface.longitudinal_pitch;
    const bool is_offset = has_offset_rows(surface) && row % 2 != 0;
    add_moved(bank, discs[row % fin.file_rows], {x, is_offset ? pitch / 2 : 0});
    if (!is_offset && fin.spans_pitch) add_moved(bank, discs[row % fin.file_rows], {x, pitch});
  }
  return part_within(std::move(bank), Y, {0, fin.spans_pitch ? pitch : pitch / 2});
}

}  // namespace

Triangles one_whole_fin(const CadFin& fin, const SurfaceDimensions& surface) {
  const Solid& solid = fin.drawing->solid;
  const Interval slice = slice_of_one_fin(fin, surface);
  const bool mirrored = dot(cross(fin.axes[X], fin.axes[Y]), fin.axes[Z]) * fin.scale[Y] < 0;
  Triangles triangles;
  for (const Face& face : solid.faces) {
    Triangle triangle{};
    for (int corner = 0; corner < 3; ++corner) {
      const Point point = in_frame(fin.axes, solid.point(face[mirrored ? 2 - corner : corner]));
      for (const Axis axis : all_axes)
        triangle[corner][axis] = fin.scale[axis] * point[axis] + fin.shift[axis];
    }
    const auto [low, high] = std::minmax({triangle[0][Z], triangle[1][Z], triangle[2][Z]});
    if (high >= slice.begin && low <= slice.end) triangles.push_back(triangle);
  }
  return part_within(std::move(triangles), Z, slice);
}

Triangles placed_triangles(const CadFin& fin, const SurfaceDimensions& surface) {
  Triangles solid = one_whole_fin(fin, surface);
  if (fin.is_as_typed && !fin.spans_pitch && surface.rows <= fin.file_rows) {
    const bool is_deeper = fin.outline[X].end > core_depth(surface) + surface.fin_thickness;
    return is_deeper ? trimmed(solid, X, core_depth(surface), 1) : solid;
  }
  if (fin.drawing->channel && surface.tube_shape == TubeShape::flat)
    solid = legs_of(solid, fin, *fin.drawing->channel);
  if (surface.find("fin_diameter")) return bank_of_discs(solid, fin, surface);
  snap_to_pitches(solid, surface);
  return repeated_rows(strip_of(std::move(solid), fin, surface), fin, surface);
}

Triangles outer_faces(const Triangles& solid, double thickness) {
  Solid loose{.rough_thickness = thickness};
  for (const Triangle& triangle : solid) {
    const auto first = static_cast<std::uint32_t>(loose.points.size());
    loose.faces.push_back({first, first + 1, first + 2});
    for (const Point& corner : triangle)
      loose.points.push_back(
          {static_cast<float>(corner[X]), static_cast<float>(corner[Y]), static_cast<float>(corner[Z])});
  }
  const Probe probe(loose);
  Triangles outer;
  for (std::size_t n = 0; n < solid.size(); ++n) {
    if (probe.depth_under(loose.triangle(loose.faces[n]))) outer.push_back(solid[n]);
  }
  return outer;
}

}  // namespace finflow::mesh
