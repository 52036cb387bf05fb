

#include <cmath>

#include "mesh/cad/cad_fin.hpp"
#include "mesh/cad/fin_plan.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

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
  const auto mirror = [&] {
    Interval span{INFINITY, -INFINITY};
    for (Triangle& triangle : triangles) {
      std::swap(triangle[1], triangle[2]);
      for (Point& corner : triangle) {
        corner[Y] = 2 * side - corner[Y];
        span = {std::min(span.begin, corner[Y]), std::max(span.end, corner[Y])};
      }
    }
    return span;
  };
  const Interval span = mirror();
  const FinPlan beyond(triangles, plan.lines(X), plan.lines(Y), true);
  mirror();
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

}  // namespace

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

}  // namespace finflow::mesh
