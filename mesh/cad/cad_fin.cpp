#include "mesh/cad/cad_fin.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "mesh/cad/fin_plan.hpp"
#include "mesh/cad/section.hpp"

namespace finflow::mesh {
namespace {

constexpr std::array axis_names{"x", "y", "z"};
constexpr double thickness_warned = 0.02;  // relative differences from fin_thickness
constexpr double thickness_refused = 0.1;

Interval placed_span(const CadFin& fin, Axis axis) {
  const auto [low, high] = std::minmax({fin.scale[axis] * fin.solid->low[fin.source[axis]],
                                        fin.scale[axis] * fin.solid->high[fin.source[axis]]});
  return {low + fin.shift[axis], high + fin.shift[axis]};
}

Datum ends_of(const Interval& span) { return {std::vector{span.begin, span.end}, Shown::small_length}; }

bool spans_depth(const Solid& solid, Axis axis, double metres, const SurfaceDimensions& surface) {
  const double length = metres * (solid.high[axis] - solid.low[axis]);
  return axis != solid.normal && std::abs(length / core_depth(surface) - 1) < 0.02;
}

// Another unit is taken only if the given one cannot be right, and the other makes the fin as deep as the
// core.
FileUnit fitting_unit(const Solid& solid, FileUnit given, const SurfaceDimensions& surface) {
  const double longest = std::ranges::max(between(solid.low, solid.high));
  const auto possible = [&](const FileUnit& unit) {
    return unit.metres * solid.thickness < surface.fin_pitch &&
           unit.metres * longest > std::min(surface.longitudinal_pitch, surface.transverse_pitch / 2) / 2;
  };
  const auto fits = [&](const FileUnit& unit) {
    return possible(unit) && std::ranges::any_of(all_axes, [&](Axis axis) {
             return spans_depth(solid, axis, unit.metres, surface);
           });
  };
  if (possible(given)) return given;
  if (const auto other = std::ranges::find_if(file_units, fits); other != file_units.end()) return *other;
  throw InputError({.key = "surface.fin_file_unit"}, "cad_unit_does_not_fit"_code,
                   {{"unit", given.name},
                    {"length", given.metres * longest, Shown::small_length},
                    {"thickness", given.metres * solid.thickness, Shown::small_length},
                    {"core", core_depth(surface), Shown::small_length},
                    {"pitch", surface.fin_pitch, Shown::small_length}});
}

// z is the axis that the sheet faces. x stays along the flow, unless it is too short and another axis runs
// from zero to the core's depth.
std::array<Axis, 3> fitting_axes(const Solid& solid, double metres, const SurfaceDimensions& surface) {
  const auto runs_along_core = [&](Axis axis) {
    return spans_depth(solid, axis, metres, surface) && std::abs(solid.low[axis]) < solid.thickness;
  };
  Axis flow = X;
  if (solid.normal == X || metres * (solid.high[X] - solid.low[X]) < 0.98 * core_depth(surface)) {
    if (runs_along_core(Y) != runs_along_core(Z)) flow = runs_along_core(Y) ? Y : Z;
  }
  if (flow == solid.normal) {
    throw InputError(fin_file_key(), "cad_flow_direction_unclear"_code);
  }
  return {flow, static_cast<Axis>(X + Y + Z - flow - solid.normal), solid.normal};
}

void check_thickness(CadFin& fin, const SurfaceDimensions& surface) {
  const double difference =
      surface.fin_thickness > 0 ? std::abs(surface.fin_thickness / fin.thickness - 1) : 0;
  const Measure in_file{fin.thickness, Shown::small_length};
  const Measure given{surface.fin_thickness, Shown::small_length};
  if (difference > thickness_refused)
    throw InputError({.key = "surface.fin_thickness"}, "cad_thickness_contradicted"_code,
                     {{"in_file", in_file}, {"given", given}});
  if (difference > thickness_warned)
    fin.warn("cad_thickness_differs"_code, {{"file", fin.file}, {"in_file", in_file}, {"given", given}});
  if (fin.solid->thinnest < 0.8 * fin.solid->thickness) {
    fin.warn("cad_thin_parts"_code,
             {{"file", fin.file},
              {"thinnest", std::abs(fin.scale[X]) * fin.solid->thinnest, Shown::small_length},
              {"thickness", in_file}});
  }
}

// The end of a slanted sheet may stand out by part of its thickness.
void place_along_flow(CadFin& fin, const SurfaceDimensions& surface) {
  const Interval span = placed_span(fin, X);
  if (span.end < fin.thickness) {
    throw InputError(fin_file_key(), "cad_leading_edge_unclear"_code, {{"span", ends_of(span)}});
  }
  if (std::abs(span.begin) > fin.thickness) {
    fin.shift[X] = -span.begin;
    fin.warn("cad_leading_edge_moved"_code, {{"file", fin.file}, {"from", span.begin, Shown::small_length}});
  }
  fin.depth = placed_span(fin, X).end;
  if (fin.depth > core_depth(surface) + fin.thickness) {
    fin.warn("cad_fin_cut_off"_code, {{"file", fin.file},
                                      {"depth", fin.depth, Shown::small_length},
                                      {"core", core_depth(surface), Shown::small_length}});
  }
}

// Whether the fin has the same section at every y, so that it does not matter where the tubes are.
bool is_extruded(const CadFin& fin) {
  const Solid& solid = *fin.solid;
  const Axis across = fin.source[Y];
  return std::ranges::all_of(solid.faces, [&](const Face& face) {
    const Triangle triangle = solid.triangle(face);
    const auto at_side = [&](double side) {
      return std::ranges::all_of(triangle, [&](const Point& corner) { return corner[across] == side; });
    };
    const Point area = area_vector(triangle);
    return std::abs(area[across]) <= 1e-3 * norm(area) || at_side(solid.low[across]) ||
           at_side(solid.high[across]);
  });
}

void place_across_flow(CadFin& fin, const SurfaceDimensions& surface) {
  const Interval strip = bare_strip(surface);
  const Interval span = placed_span(fin, Y);
  const double slack = fin.thickness / 10;
  const auto covers = [&](const Interval& y) {
    return y.begin < strip.begin + slack && y.end > strip.end - slack;
  };
  const auto move = [&](double shift) {
    fin.shift[Y] = shift;
    fin.warn("cad_fin_moved"_code,
             {{"file", fin.file}, {"from", ends_of(span)}, {"to", ends_of(placed_span(fin, Y))}});
  };
  const bool from_tube_to_tube = surface.tube_shape == TubeShape::flat &&
                                 std::abs(span.length() - surface.fin_height) < fin.thickness + slack &&
                                 std::abs(span.end - strip.end) > slack;
  if (from_tube_to_tube) {
    const double off_centre = strip.end - (span.begin + span.end) / 2;
    if (std::abs(off_centre) > slack) move(off_centre);
  } else if (!covers(span) && covers({-span.end, -span.begin})) {
    fin.scale[Y] = -fin.scale[Y];
    fin.warn("cad_fin_mirrored"_code, {{"file", fin.file}});
  } else if (!covers(span) && span.length() > strip.length() - slack && is_extruded(fin)) {
    move(strip.begin - span.begin);
  }
  if (covers(placed_span(fin, Y))) return;
  throw InputError(fin_file_key(), "cad_fin_too_narrow"_code,
                   {{"span", ends_of(span)}, {"strip", ends_of(strip)}});
}

// How many of some lines have a property.
struct LineShare {
  double lines = 0;
  double found = 0;

  void add(bool has) {
    ++lines;
    found += has ? 1 : 0;
  }
  // Not a number without lines, so that every comparison fails.
  [[nodiscard]] double share() const { return found / lines; }
};

// A rating may use a file of fewer rows than the coil has, so only whole rows that it covers are looked at.
double surveyed_depth(const CadFin& fin, const SurfaceDimensions& surface) {
  const double rows = std::floor((fin.depth + fin.thickness) / surface.longitudinal_pitch);
  return rows < 1 ? fin.depth : std::min({core_depth(surface), rows * surface.longitudinal_pitch, fin.depth});
}

void refuse_collision(const FinPlan& plan, const SurfaceDimensions& surface) {
  const double pitch = surface.fin_pitch;
  // Parts may rest on the next fin, as spacers and some winglets do.
  const double touching = surface.fin_thickness / 4;
  plan.for_each_line([&](int i, int j) {
    for (const Interval& lower : plan.chords(i, j)) {
      for (const Interval& upper : plan.chords(i, j)) {
        // The first image of `lower` that reaches into `upper`, if any does.
        const double shift = pitch * std::max(1.0, std::ceil((upper.begin + touching - lower.end) / pitch));
        const PlanePoint at = plan.place(i, j);
        if (lower.begin + shift > upper.end - touching || tube_distance(surface, at) < touching) continue;
        throw InputError(fin_file_key(), "cad_fins_collide"_code,
                         {{"pitch", pitch, Shown::small_length},
                          {"x", at[X], Shown::small_length},
                          {"y", at[Y], Shown::small_length}});
      }
    }
  });
}

void refuse_loose_tubes(const FinPlan& plan, const SurfaceDimensions& surface) {
  const bool round = surface.tube_shape == TubeShape::round;
  const double ring = std::max(surface.fin_thickness, plan.lines(X).width(0)) / 4;
  // By row: the metal round the tube, within it, and where it would be if it lay half a pitch aside.
  std::vector<std::array<LineShare, 3>> rows(surface.rows);
  plan.for_each_line([&](int i, int j) {
    const PlanePoint at = plan.place(i, j);
    const bool metal = !plan.chords(i, j).empty();
    auto& [around, within, aside] =
        rows[std::min(static_cast<int>(at[X] / surface.longitudinal_pitch), surface.rows - 1)];
    const double distance = tube_distance(surface, at);
    if (distance >= 0 && distance < ring) around.add(metal);
    if (!round) return;
    const double well_inside = -surface.collar_diameter / 8;
    if (distance < well_inside) within.add(metal);
    if (tube_distance(surface, {at[X], surface.transverse_pitch / 2 - at[Y]}) < well_inside) aside.add(metal);
  });
  for (int row = 0; row < surface.rows; ++row) {
    const auto& [around, within, aside] = rows[row];
    if (aside.share() < 0.05 && within.share() > 0.5) {
      throw InputError(fin_file_key(), "cad_hole_beside_tube"_code, {{"row", row + 1}});
    }
    if (around.share() < (round ? 0.75 : 0.5)) {
      throw InputError(fin_file_key(), "cad_fin_loose"_code,
                       {{"share", around.share(), Shown::percent},
                        {"row", row + 1},
                        {"is_round", round},
                        {"collar", surface.collar_diameter, Shown::small_length}});
    }
  }
}

// The two faces of a sheet, without its cut edges, are twice its volume over its thickness.
void measure_area(CadFin& fin, const FinPlan& plan, const SurfaceDimensions& surface) {
  LineShare covered;
  double metal = 0;
  plan.for_each_line([&](int i, int j) {
    if (tube_distance(surface, plan.place(i, j)) < 0) return;
    covered.add(!plan.chords(i, j).empty());
    for (const Interval& chord : plan.chords(i, j)) metal += chord.length();
  });
  fin.area_ratio = metal / covered.lines / fin.thickness;
  if (!(fin.area_ratio > 0)) {
    throw InputError(fin_file_key(), "cad_fin_outside_tubes"_code);
  }
  if (covered.share() < 0.7) {
    fin.warn("cad_fin_sparse"_code, {{"file", fin.file}, {"share", covered.share(), Shown::percent}});
  }
}

void warn_of_step_between_periods(CadFin& fin, const FinPlan& plan, const SurfaceDimensions& surface) {
  const double allowed = fin.thickness + 2 * plan.lines(X).width(0);
  LineShare stepped;
  for (int j = 0; j < plan.lines(Y).cells(); ++j) {
    const double step = plan.height(0, j) - plan.height(plan.lines(X).cells() - 1, j);
    stepped.add(std::abs(std::remainder(step, surface.fin_pitch)) > allowed);
  }
  if (stepped.share() > 0.1) fin.warn("cad_step_between_periods"_code, {{"file", fin.file}});
}

// Both sides of the strip are planes of symmetry. Where the file goes on beyond one, it should be a mirror
// image.
void warn_if_not_mirrored(CadFin& fin, Triangles& triangles, const FinPlan& plan,
                          const SurfaceDimensions& surface, double side) {
  reflect(triangles, side);
  const Interval span = extent_of(triangles, Y);
  const FinPlan beyond(triangles, plan.lines(X), plan.lines(Y), true);
  reflect(triangles, side);
  LineShare unlike;
  plan.for_each_line([&](int i, int j) {
    const PlanePoint at = plan.place(i, j);
    if (at[Y] < span.begin + fin.thickness || at[Y] > span.end - fin.thickness ||
        tube_distance(surface, at) < 0)
      return;
    unlike.add(plan.chords(i, j).empty() != beyond.chords(i, j).empty() ||
               std::abs(plan.height(i, j) - beyond.height(i, j)) > fin.thickness / 2);
  });
  if (unlike.share() > 0.005) {
    fin.warn("cad_fin_not_symmetric"_code, {{"file", fin.file},
                                            {"side", side, Shown::small_length},
                                            {"strip", surface.transverse_pitch / 2, Shown::small_length}});
  }
}

// The checks that look at the fin's metal line by line, and its area ratio.
void survey_fin(CadFin& fin, const SurfaceDimensions& surface) {
  constexpr double lines = 250e3;
  const double depth = surveyed_depth(fin, surface);
  const Interval strip = bare_strip(surface);
  const int across = static_cast<int>(std::clamp(std::sqrt(lines * strip.length() / depth), 20.0, 2000.0));
  Triangles triangles = placed_triangles(fin, surface);
  const FinPlan plan(triangles, even_lines({0, depth}, static_cast<int>(lines) / across),
                     even_lines(strip, across), true);
  refuse_collision(plan, surface);
  refuse_loose_tubes(plan, surface);
  measure_area(fin, plan, surface);
  if (surface.periodic) warn_of_step_between_periods(fin, plan, surface);
  if (surface.tube_shape == TubeShape::round) warn_if_not_mirrored(fin, triangles, plan, surface, 0);
  warn_if_not_mirrored(fin, triangles, plan, surface, strip.end);
}

}  // namespace

CadFin scaled_fin(const std::shared_ptr<const Solid>& solid, FileUnit unit,
                  const SurfaceDimensions& surface) {
  const FileUnit used = fitting_unit(*solid, unit, surface);
  const double thickness = used.metres * solid->thickness;
  // The file's numbers have seven digits, and a thickness is a difference of two of them.
  const double last_digit = std::pow(10, std::floor(std::log10(thickness)) - 3);
  CadFin fin{.file = surface.word("fin_file"),
             .unit = used.name,
             .digest = fmt::format("stl-{:016x}", solid->digest ^ std::bit_cast<std::uint64_t>(used.metres)),
             .solid = solid,
             .scale = {used.metres, used.metres, used.metres},
             .thickness = std::round(thickness / last_digit) * last_digit};
  for (const Diagnostic& repair : solid->repairs)
    fin.warn("cad_solid_mended"_code, {{"file", fin.file}, {"repair", repair}});
  if (used.metres != unit.metres) {
    fin.warn("cad_unit_changed"_code, {{"file", fin.file}, {"used", used.name}, {"given", unit.name}});
  }
  fin.source = fitting_axes(*fin.solid, used.metres, surface);
  if (fin.source != all_axes) {
    fin.warn("cad_fin_turned"_code,
             {{"file", fin.file}, {"flow", axis_names[fin.source[X]]}, {"tubes", axis_names[fin.source[Z]]}});
  }
  check_thickness(fin, surface);
  return fin;
}

void fit_to_tubes(CadFin& fin, const SurfaceDimensions& surface) {
  place_along_flow(fin, surface);
  place_across_flow(fin, surface);
  // The fin repeats along z, so whole pitches make no difference.
  const Interval height = placed_span(fin, Z);
  fin.shift[Z] = -surface.fin_pitch * std::round((height.begin + height.end) / 2 / surface.fin_pitch);
  survey_fin(fin, surface);
}

Triangles placed_triangles(const CadFin& fin, const SurfaceDimensions& surface) {
  const bool mirrored = (fin.source[Y] == (fin.source[X] + 1) % 3) != (fin.scale[Y] > 0);
  Triangles triangles;
  triangles.reserve(fin.solid->faces.size());
  for (const Face& face : fin.solid->faces) {
    Triangle& triangle = triangles.emplace_back();
    for (int corner = 0; corner < 3; ++corner) {
      const FilePoint& point = fin.solid->points[face[mirrored ? 2 - corner : corner]];
      for (const Axis axis : all_axes)
        triangle[corner][axis] = fin.scale[axis] * point[fin.source[axis]] + fin.shift[axis];
    }
  }
  if (fin.depth > core_depth(surface) + fin.thickness) return trimmed(triangles, X, core_depth(surface), 1);
  return triangles;
}

}  // namespace finflow::mesh
