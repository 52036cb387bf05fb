// The checks and measures that look at a placed fin's metal line by line.
#include <algorithm>
#include <numbers>

#include "mesh/cad/fin_plan.hpp"
#include "mesh/cad/fitting.hpp"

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

// The coil with no more rows than the file has.
SurfaceDimensions rows_in_file(const CadFin& fin, SurfaceDimensions surface) {
  surface.rows = std::min(surface.rows, fin.file_rows);
  return surface;
}

// About so many lines, over those rows and the simulated strip.
FinPlan plan_of(const Triangles& solid, const CadFin& fin, const SurfaceDimensions& surface, double lines,
                bool scattered = true) {
  const double beyond =
      std::max(fin.overhang, (surface.find("fin_diameter").value_or(0) - surface.longitudinal_pitch) / 2);
  const Interval depth{-beyond, fin.is_as_typed ? std::min(core_depth(surface), fin.outline[X].end)
                                                : core_depth(surface) + beyond};
  Interval strip = bare_strip(surface);
  if (fin.spans_pitch) strip.end = surface.transverse_pitch - strip.begin;
  const int across =
      static_cast<int>(std::clamp(std::sqrt(lines * strip.length() / depth.length()), 20.0, 2000.0));
  return {solid, even_lines(depth, static_cast<int>(lines) / across), even_lines(strip, across), scattered};
}

// The length of the chords of a line, where those a whole number of pitches apart count once.
double metal_in_pitch(std::span<const Interval> chords, double pitch) {
  std::vector<Interval> folded;
  for (const Interval& chord : chords) {
    const double begin = chord.begin - pitch * std::floor(chord.begin / pitch);
    for (const double from : {begin, begin - pitch})
      folded.push_back({from, std::min(from + chord.length(), pitch)});
  }
  std::ranges::sort(folded, {}, &Interval::begin);
  double metal = 0;
  double reached = 0;
  for (const Interval& chord : folded) {
    metal += Interval{std::max(chord.begin, reached), chord.end}.length();
    reached = std::max(reached, chord.end);
  }
  return metal;
}

// The longest chord of a line, which in a slice of a stack belongs to the whole fin. Of several that are
// about as long it is the lowest, or the highest if `sense` is negative.
std::optional<Interval> main_chord(const FinPlan& plan, int i, int j, double sense = 1) {
  std::optional<Interval> main;
  for (const Interval& chord : plan.chords(i, j)) {
    if (!main || chord.length() > (1 + sense / 10) * main->length()) main = chord;
  }
  return main;
}

// The share of the lines off the tubes in which two fins differ, if the other has its z times `sense`, and is
// moved along z to fit. An upright part is thin from above but blocks much air, so a line counts by its
// metal.
double unlike_share(const FinPlan& one, const FinPlan& other, double sense, const SurfaceDimensions& surface,
                    const Interval& width = {-INFINITY, INFINITY}) {
  const double slack = surface.fin_thickness / 2;
  double lines = 0;
  double unlike = 0;
  const double disc = surface.find("fin_diameter").value_or(0);
  std::vector<std::pair<double, double>> steps;  // each with its weight
  one.for_each_line([&](int i, int j) {
    const PlanePoint at = one.place(i, j);
    const bool is_on_edge = std::min(std::abs(at[X]), std::abs(at[X] - core_depth(surface))) < slack;
    const double distance = tube_distance(surface, at);
    const bool is_on_rim =
        std::abs(2 * distance + surface.collar_diameter - disc) < 0.03 * disc;  // of facets
    if (is_on_edge || is_on_rim || at[Y] < width.begin || at[Y] > width.end || distance < slack) return;
    const std::optional<Interval> first = main_chord(one, i, j);
    const std::optional<Interval> second = main_chord(other, i, j, sense);
    const auto [less, more] =
        std::minmax({first.value_or(Interval{}).length(), second.value_or(Interval{}).length()});
    const double weight = std::max(1.0, std::min(more, surface.fin_pitch) / surface.fin_thickness);
    ++lines;
    if (std::min(more, 3 * surface.fin_thickness) - less > slack) {
      unlike += weight;
    } else if (first && second) {
      steps.emplace_back(middle_of(*first) - sense * middle_of(*second), weight);
    }
  });
  double fewest = steps.empty() ? 0 : INFINITY;
  for (std::size_t tried = 0; tried < steps.size(); tried += 1 + steps.size() / 7) {
    double apart = 0;
    for (const auto& [step, weight] : steps)
      apart += std::abs(std::remainder(step - steps[tried].first, surface.fin_pitch)) > slack ? weight : 0;
    fewest = std::min(fewest, apart);
  }
  return (unlike + fewest) / lines;
}

constexpr double unlike_by_facets = 0.003;
constexpr double lines_to_compare = 30e3;

// Whether the fin is its own mirror image in y = `side`, as far as that image reaches.
bool is_mirrored(Triangles solid, const CadFin& fin, const SurfaceDimensions& surface, double side) {
  const FinPlan plan = plan_of(solid, fin, surface, lines_to_compare);
  reflect(solid, side);
  const Interval span = extent_of(solid, Y);
  return !(unlike_share(plan, plan_of(solid, fin, surface, lines_to_compare), 1, surface,
                        {span.begin + surface.fin_thickness, span.end - surface.fin_thickness}) >
           unlike_by_facets);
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

// As by the wall of a box.
void refuse_blocked_flow(const FinPlan& plan, const CadFin& fin, const SurfaceDimensions& surface) {
  const double period = fin.legs * surface.fin_pitch;
  for (int i = 0; i < plan.lines(X).cells(); ++i) {
    int j = 0;
    while (j < plan.lines(Y).cells() && metal_in_pitch(plan.chords(i, j), period) > 0.99 * period) ++j;
    if (j < plan.lines(Y).cells()) continue;
    throw InputError(fin_file_key(), "cad_flow_blocked"_code,
                     {{"x", plan.lines(X).centre(i), Shown::small_length}});
  }
}

void refuse_loose_tubes(const FinPlan& plan, const SurfaceDimensions& surface) {
  const bool round = surface.tube_shape != TubeShape::flat;
  const double ring = std::max(surface.fin_thickness, plan.lines(X).width(0)) / 4;
  // By row: the metal round the tube, within it, and where it would be if it lay half a pitch aside.
  std::vector<std::array<LineShare, 3>> rows(surface.rows);
  plan.for_each_line([&](int i, int j) {
    const PlanePoint at = plan.place(i, j);
    const bool metal = !plan.chords(i, j).empty();
    auto& [around, within, aside] =
        rows[std::clamp(static_cast<int>(at[X] / surface.longitudinal_pitch), 0, surface.rows - 1)];
    const double distance = tube_distance(surface, at);
    if (distance >= 0 && distance < ring) around.add(metal);
    if (surface.tube_shape != TubeShape::round || surface.find("fin_diameter")) return;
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
                        {"collar", collar_section(surface).thickness, Shown::small_length}});
    }
  }
}

// The two faces of a sheet, without its cut edges, are twice its volume over its thickness. As with the
// built-in slits and louvers, upright legs and walls count only as far as they make up for openings.
void measure_area(CadFin& fin, const FinPlan& plan, const SurfaceDimensions& surface) {
  const double thickness = sheet_thickness(*fin.drawing, fin.scale[Z]);
  const std::optional<double> disc = surface.find("fin_diameter");
  LineShare covered;
  double plain = 0;  // the lines that would meet a plain fin
  double lying = 0;
  double upright = 0;
  plan.for_each_line([&](int i, int j) {
    const PlanePoint at = plan.place(i, j);
    if (tube_distance(surface, at) < 0) return;
    const double metal =
        metal_in_pitch(plan.chords(i, j), fin.legs * surface.fin_pitch) / fin.legs / thickness;
    const bool is_upright =
        !fin.is_as_typed && main_chord(plan, i, j).value_or(Interval{}).length() > 3.2 * thickness;
    lying += is_upright ? 1 : metal;
    upright += is_upright ? metal - 1 : 0;
    if (at[X] < 0 || at[X] > core_depth(surface)) return;
    covered.add(metal > 0);
    ++plain;
  });
  if (disc) {
    const double cell = plan.lines(X).width(0) * plan.lines(Y).width(0) * (fin.spans_pitch ? 1 : 2);
    plain =
        surface.rows * std::numbers::pi / 4 * (*disc * *disc - std::pow(surface.collar_diameter, 2)) / cell;
  }
  fin.area_ratio = std::max(lying, std::min(lying + upright, plain)) / plain;
  if (!(fin.area_ratio > 0)) throw InputError(fin_file_key(), "cad_fin_outside_tubes"_code);
  if (!disc && covered.share() < 0.7)
    fin.warn("cad_fin_sparse"_code, {{"file", fin.file}, {"share", covered.share(), Shown::percent}});
}

// Crofton's formula, from how often the lines of an even grid pass from metal to air. It holds for an outline
// that runs in all directions alike.
double rim_length_of(const FinPlan& plan, const CadFin& fin, const SurfaceDimensions& surface) {
  double crossed = 0;
  plan.for_each_line([&](int i, int j) {
    if (tube_distance(surface, plan.place(i, j)) < 0) return;
    const auto differs = [&](int a, int b) {
      return plan.chords(a, b).empty() != plan.chords(i, j).empty() &&
             tube_distance(surface, plan.place(a, b)) >= 0;
    };
    if (i > 0 && differs(i - 1, j)) crossed += plan.lines(Y).width(0);
    if (j > 0 && differs(i, j - 1)) crossed += plan.lines(X).width(0);
  });
  return std::numbers::pi / 4 * crossed * (fin.spans_pitch ? 1 : 2) / surface.rows;
}

// The height and the width of the straight segments that have a disc's cuts, area and rim. Zero if none have.
std::array<double, 2> segments_of(const FinPlan& plan, const CadFin& fin, const SurfaceDimensions& surface) {
  const double root = surface.collar_diameter;
  const double tips = surface.at("fin_diameter");
  double uncut = tips;
  plan.for_each_line([&](int i, int j) {
    const double distance = tube_distance(surface, plan.place(i, j));
    if (distance > 0 && plan.chords(i, j).empty()) uncut = std::min(uncut, root + 2 * distance);
  });
  const double height = (tips - uncut) / 2;
  const double sides = fin.rim_length / (std::numbers::pi * uncut) - 1;  // over the tips' length
  const double area_ratio = (uncut * (uncut + 4 * height) - root * root) / (tips * tips - root * root);
  if (height < 0.05 * (tips - root) || sides < 0.5 || std::abs(area_ratio / fin.area_ratio - 1) > 0.1)
    return {};
  return {rounded_size(height, 3), rounded_size(2 * height / sides, 3)};
}

void merge_segments(const std::array<double, 2>& found, SurfaceDimensions& surface) {
  constexpr double tolerance = 0.1;
  for (const auto& [key, size] : {std::pair{"segment_height", found[0]}, {"segment_width", found[1]}}) {
    const double given = surface.find(key).value_or(size);
    if (std::abs(given - size) > tolerance * size) {
      throw InputError({.key = std::string("surface.") + key}, "cad_dimension_contradicted"_code,
                       {{"in_file", size, Shown::small_length}, {"given", given, Shown::small_length}});
    }
    if (given > 0) surface.parameters[key] = given;
  }
}

// Of level strips that follow one another at different heights; zero for any other fin.
double strip_length_of(const FinPlan& plan, const SurfaceDimensions& surface) {
  const int j = plan.lines(Y).cells() / 3;
  int steps = 0;
  std::optional<double> before;
  for (int i = 0; i < plan.lines(X).cells(); ++i) {
    const std::optional<Interval> chord = main_chord(plan, i, j);
    if (!chord) continue;
    const double step =
        std::abs(std::remainder(middle_of(*chord) - before.value_or(middle_of(*chord)), surface.fin_pitch));
    if (step > surface.fin_thickness / 100 && step < surface.fin_thickness) return 0;
    steps += step >= surface.fin_thickness ? 1 : 0;
    before = middle_of(*chord);
  }
  return steps > 0 ? core_depth(surface) / (steps + 1) : 0;
}

void warn_of_step_between_periods(CadFin& fin, const FinPlan& plan, const SurfaceDimensions& surface) {
  const double allowed = surface.fin_thickness + 2 * plan.lines(X).width(0);
  const double inset = fin.overhang + plan.lines(X).width(0) / 2;
  const int first = plan.lines(X).nearest_face(plan.lines(X).lower(0) + inset * 0.99);
  LineShare stepped;
  for (int j = 0; j < plan.lines(Y).cells(); ++j) {
    const double step = plan.height(first, j) - plan.height(plan.lines(X).cells() - 1 - first, j);
    stepped.add(std::abs(std::remainder(step, surface.fin_pitch)) > allowed);
  }
  if (stepped.share() > 0.1) fin.warn("cad_step_between_periods"_code, {{"file", fin.file}});
}

// A file of less than a transverse pitch can only be mirrored. Where it goes on beyond the strip, it should
// agree.
void find_symmetry(CadFin& fin, const SurfaceDimensions& surface) {
  const double half = surface.transverse_pitch / 2;
  if (fin.strip.length() > 1.5 * half) {
    fin.spans_pitch = true;
    fin.spans_pitch = fin.legs > 1 || !is_mirrored(placed_triangles(fin, surface), fin, surface, half);
    return;
  }
  for (const double side : {0.0, half}) {
    if (!fin.is_as_typed || (side == 0 && surface.tube_shape == TubeShape::flat) ||
        is_mirrored(placed_triangles(fin, surface), fin, surface, side))
      continue;
    fin.warn("cad_fin_not_symmetric"_code,
             {{"file", fin.file}, {"side", side, Shown::small_length}, {"strip", half, Shown::small_length}});
  }
}

}  // namespace

void survey_fin(CadFin& fin, SurfaceDimensions& surface) {
  constexpr double lines = 250e3;
  const SurfaceDimensions drawn = rows_in_file(fin, surface);
  find_symmetry(fin, drawn);
  const Triangles solid = placed_triangles(fin, drawn);
  const FinPlan plan = plan_of(solid, fin, drawn, lines);
  if (fin.drawing->stack.fins == 1) refuse_collision(plan, drawn);
  refuse_blocked_flow(plan, fin, drawn);
  refuse_loose_tubes(plan, drawn);
  measure_area(fin, plan, drawn);
  if (drawn.find("fin_diameter")) {
    fin.rim_length = rim_length_of(plan_of(solid, fin, drawn, lines, false), fin, drawn);
    merge_segments(segments_of(plan, fin, drawn), surface);
    return;
  }
  merge_segments({}, surface);
  if (surface.tube_shape == TubeShape::flat && !fin.is_as_typed)
    fin.strip_length = strip_length_of(plan, drawn);
  if ((surface.periodic || surface.rows > fin.file_rows) && fin.strip_length == 0)
    warn_of_step_between_periods(fin, plan, drawn);
}

bool are_alike(const CadFin& one, const CadFin& other, const SurfaceDimensions& surface) {
  if (one.spans_pitch != other.spans_pitch || one.file_rows != other.file_rows) return false;
  const SurfaceDimensions drawn = rows_in_file(one, surface);
  const FinPlan plan = plan_of(placed_triangles(one, drawn), one, drawn, lines_to_compare);
  Triangles solid = placed_triangles(other, drawn);
  for (int image = 0; image < (one.spans_pitch ? 2 : 1); ++image) {
    const FinPlan its_plan = plan_of(solid, one, drawn, lines_to_compare);
    for (const double sense : {1, -1}) {
      if (unlike_share(plan, its_plan, sense, drawn) <= unlike_by_facets) return true;
    }
    reflect(solid, surface.transverse_pitch / 2);
  }
  return false;
}

}  // namespace finflow::mesh
