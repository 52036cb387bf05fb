#include "mesh/cad/fin_plan.hpp"

#include <cmath>

#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// The first and the last cell that a stretch touches; the last is less if it touches none.
std::array<int, 2> cells_touched(const GridLines& lines, double from, double to) {
  const std::vector<double>& faces = lines.faces();
  return {std::max(0, static_cast<int>(std::ranges::lower_bound(faces, from) - faces.begin()) - 1),
          std::min(lines.cells(), static_cast<int>(std::ranges::upper_bound(faces, to) - faces.begin())) - 1};
}

}  // namespace

// Even a centred line is set aside a little, so that none meets an edge between two triangles.
FinPlan::FinPlan(const Triangles& fin, GridLines x, GridLines y, bool scattered)
    : lines_{std::move(x), std::move(y)}, scatter_(scattered ? 1 : 1e-3) {
  std::vector<Crossing> crossings;
  for (const Triangle& triangle : fin) cross(triangle, crossings);
  std::ranges::sort(crossings, {}, [](const Crossing& c) { return std::tuple(c.line, c.z, -c.entering); });
  const std::size_t count = static_cast<std::size_t>(lines_[X].cells()) * lines_[Y].cells();
  auto next = crossings.begin();
  for (std::size_t line = 0; line < count; ++line) {
    first_chord_.push_back(std::ssize(chords_));
    double entry = 0;
    const auto touches_last = [&](double z) {
      constexpr double seam = 2e-6;  // [m]; the rounding of a CAD file's corners
      return std::ssize(chords_) > first_chord_.back() && z < chords_.back().end + seam;
    };
    for (int depth = 0; next != crossings.end() && next->line == line; ++next) {
      if (depth == 0) entry = next->z;
      if (depth == 0 && next->entering > 0 && touches_last(entry)) {
        entry = chords_.back().begin;
        chords_.pop_back();
      }
      depth += next->entering;
      if (depth == 0 && next->entering < 0) chords_.push_back({entry, next->z});
    }
  }
  first_chord_.push_back(std::ssize(chords_));
}

PlanePoint FinPlan::place(int i, int j) const {
  // Multiples of an irrational number spread evenly over a cell.
  const auto aside = [&](double turns) { return scatter_ * (turns - std::floor(turns) - 0.5); };
  return {lines_[X].centre(i) + aside((j + 1) * 0.6180339887498949) * lines_[X].width(i),
          lines_[Y].centre(j) + aside((i + 1) * 0.4142135623730951) * lines_[Y].width(j)};
}

double FinPlan::height(int i, int j) const {
  const std::span<const Interval> metal = chords(i, j);
  return metal.empty() ? NAN : (metal.front().begin + metal.front().end) / 2;
}

void FinPlan::cross(const Triangle& triangle, std::vector<Crossing>& crossings) const {
  const double upwards = area_vector(triangle)[Z];
  if (upwards == 0) return;
  const auto [low, high] = std::minmax({triangle[0][Y], triangle[1][Y], triangle[2][Y]});
  const auto [first_row, last_row] = cells_touched(lines_[Y], low, high);
  for (int j = first_row; j <= last_row; ++j) {
    const Interval span = span_of(triangle, X, Y, {lines_[Y].lower(j), lines_[Y].upper(j)});
    const auto [first, last] = cells_touched(lines_[X], span.begin, span.end);
    for (int i = first; i <= last; ++i) {
      const PlanePoint at = place(i, j);
      Point weights{};  // barycentric
      for (int n = 0; n < 3; ++n)
        weights[n] =
            area_vector({{{at[X], at[Y], 0}, triangle[(n + 1) % 3], triangle[(n + 2) % 3]}})[Z] / upwards;
      if (std::ranges::min(weights) < 0) continue;
      crossings.push_back(
          {static_cast<std::size_t>(j) * lines_[X].cells() + i,
           weights[0] * triangle[0][Z] + weights[1] * triangle[1][Z] + weights[2] * triangle[2][Z],
           upwards < 0 ? 1 : -1});
    }
  }
}

GridLines even_lines(const Interval& span, int cells) {
  std::vector<double> faces;
  for (int n = 0; n <= cells; ++n) faces.push_back(std::lerp(span.begin, span.end, 1.0 * n / cells));
  return GridLines(std::move(faces));
}

Interval bare_strip(const SurfaceDimensions& surface) {
  return {surface.tube_shape == TubeShape::flat ? flat_tube_wall(surface) : 0, surface.transverse_pitch / 2};
}

double tube_distance(const SurfaceDimensions& surface, const PlanePoint& point) {
  const double y = std::min(point[Y], surface.transverse_pitch - point[Y]);
  if (surface.tube_shape == TubeShape::flat) return y - bare_strip(surface).begin;
  const int row = std::clamp(static_cast<int>(point[X] / surface.longitudinal_pitch), 0, surface.rows - 1);
  const double centre = has_offset_rows(surface) && row % 2 != 0 ? surface.transverse_pitch / 2 : 0;
  const PlanePoint apart{point[X] - (row + 0.5) * surface.longitudinal_pitch, y - centre};
  if (surface.tube_shape == TubeShape::round)
    return std::hypot(apart[X], apart[Y]) - surface.collar_diameter / 2;
  return collar_section(surface).outline({0, 0})->locate(apart).distance;
}

std::vector<double> formed_travel(const FinPlan& plan, const SurfaceDimensions& surface, Axis along) {
  const Axis across = along == X ? Y : X;
  std::vector<double> travel(plan.lines(across).cells());
  std::vector<double> before(travel.size(), NAN);  // the height of the last metal since a tube
  std::vector<bool> was_open(travel.size());
  plan.for_each_line([&](int i, int j) {
    const int line = along == X ? j : i;
    if (tube_distance(surface, plan.place(i, j)) < surface.fin_thickness) {
      before[line] = NAN;
      return;
    }
    const bool is_open = plan.chords(i, j).empty();
    if (is_open && !was_open[line]) travel[line] += surface.fin_thickness;
    was_open[line] = is_open;
    if (is_open) return;
    const double top = std::ranges::max(plan.chords(i, j), {}, &Interval::length).end;
    if (!std::isnan(before[line]))
      travel[line] += std::abs(std::remainder(top - before[line], 2 * surface.fin_pitch));
    before[line] = top;
  });
  return travel;
}

int most_formed_line(std::span<const double> travel, double thickness) {
  // The middle of the widest band of lines that are nearly as good as the best. A narrow band runs along an
  // edge.
  const double enough = 0.7 * std::ranges::max(travel) - thickness / 10;
  int best = 0;
  for (int line = 0, run = 0, widest = 0; line < std::ssize(travel); ++line) {
    run = travel[line] >= enough ? run + 1 : 0;
    if (run <= widest) continue;
    widest = run;
    best = line - run / 2;
  }
  return best;
}

int most_formed_row(const FinPlan& plan, const SurfaceDimensions& surface) {
  std::vector<double> travel = formed_travel(plan, surface, X);
  for (int j = 0; j < std::ssize(travel); ++j) {
    if (plan.lines(Y).centre(j) < bare_strip(surface).begin) travel[j] = -surface.fin_thickness;
  }
  return most_formed_line(travel, surface.fin_thickness);
}

}  // namespace finflow::mesh
