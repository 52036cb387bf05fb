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

// The x that a triangle spans between two values of y.
Interval span_between(const Triangle& triangle, double low, double high) {
  Interval span{INFINITY, -INFINITY};
  const auto include = [&](double x) { span = {std::min(span.begin, x), std::max(span.end, x)}; };
  for (int side = 0; side < 3; ++side) {
    const Point& from = triangle[side];
    const Point& to = triangle[(side + 1) % 3];
    if (from[Y] >= low && from[Y] <= high) include(from[X]);
    for (const double y : {low, high}) {
      if ((from[Y] < y) != (to[Y] < y))
        include(from[X] + (to[X] - from[X]) * (y - from[Y]) / (to[Y] - from[Y]));
    }
  }
  return span;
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
    for (int depth = 0; next != crossings.end() && next->line == line; ++next) {
      if (depth == 0) entry = next->z;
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
    const Interval span = span_between(triangle, lines_[Y].lower(j), lines_[Y].upper(j));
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
  if (surface.tube_shape == TubeShape::flat) return point[Y] - bare_strip(surface).begin;
  const int row = std::clamp(static_cast<int>(point[X] / surface.longitudinal_pitch), 0, surface.rows - 1);
  const double centre = has_offset_rows(surface) && row % 2 != 0 ? surface.transverse_pitch / 2 : 0;
  return std::hypot(point[X] - (row + 0.5) * surface.longitudinal_pitch, point[Y] - centre) -
         surface.collar_diameter / 2;
}

int most_formed_row(const FinPlan& plan, const SurfaceDimensions& surface) {
  // How far the fin's top rises and falls along each row, outside the tubes.
  std::vector<double> travel(plan.lines(Y).cells());
  plan.for_each_line([&](int i, int j) {
    if (i == 0 || plan.chords(i, j).empty() || tube_distance(surface, plan.place(i, j)) < 0) return;
    int before = i - 1;
    while (before > 0 && plan.chords(before, j).empty()) --before;
    if (plan.chords(before, j).empty()) return;
    travel[j] += std::abs(plan.chords(i, j).back().end - plan.chords(before, j).back().end);
  });
  // The middle one of the rows that are about as good as the best.
  const double enough = 0.95 * std::ranges::max(travel) - surface.fin_thickness / 10;
  std::vector<int> rows;
  for (int j = 0; j < std::ssize(travel); ++j) {
    if (travel[j] >= enough && plan.lines(Y).centre(j) > bare_strip(surface).begin) rows.push_back(j);
  }
  return rows.empty() ? plan.lines(Y).cells() - 1 : rows[rows.size() / 2];
}

}  // namespace finflow::mesh
