// The ways in which the air might pass through a drawing, and the bank of tubes that it would then meet.
#include <fmt/format.h>

#include <algorithm>

#include "mesh/cad/fitting.hpp"

namespace finflow::mesh {
namespace {

// Each row has its centres in order across the flow.
using TubeRows = std::vector<std::vector<PlanePoint>>;

TubeRows rows_of(std::vector<PlanePoint> centres, double slack) {
  std::ranges::sort(centres);
  TubeRows rows;
  for (const PlanePoint& centre : centres) {
    if (rows.empty() || centre[X] > rows.back().back()[X] + slack) rows.emplace_back();
    rows.back().push_back(centre);
  }
  for (auto& row : rows) std::ranges::sort(row, {}, [](const PlanePoint& centre) { return centre[Y]; });
  return rows;
}

void measure_bank(Reading& reading, const TubeRows& rows, double slack) {
  const auto mean_x = [](const std::vector<PlanePoint>& row) {
    double sum = 0;
    for (const PlanePoint& centre : row) sum += centre[X];
    return sum / static_cast<double>(row.size());
  };
  reading.first = {mean_x(rows[0]), rows[0][0][Y]};
  reading.rows = static_cast<int>(rows.size());
  std::vector<double> gaps;
  double widest = 0;
  for (const auto& row : rows) {
    reading.per_row = std::max(reading.per_row, static_cast<int>(row.size()));
    widest = std::max(widest, row.back()[Y] - row[0][Y]);
    for (std::size_t n = 1; n < row.size(); ++n) gaps.push_back(row[n][Y] - row[n - 1][Y]);
  }
  if (!gaps.empty()) reading.transverse_pitch = widest / std::round(widest / quantile(gaps, 0.25));
  if (rows.size() == 1) return;
  reading.longitudinal_pitch = (mean_x(rows.back()) - reading.first[X]) / (reading.rows - 1);
  const double aside = std::abs(rows[1][0][Y] - reading.first[Y]);
  if (gaps.empty() && aside > slack) reading.transverse_pitch = 2 * aside;
  if (aside > slack &&
      std::abs(std::remainder(aside, reading.transverse_pitch)) > reading.transverse_pitch / 4)
    reading.layout = TubeLayout::staggered;
}

void find_bank(Reading& reading, const Drawing& drawing) {
  const DrawnTubes& tubes = *reading.tubes;
  std::vector<PlanePoint> centres;
  for (const PlanePoint& centre : tubes.centres) {
    const Point at = in_frame(reading.axes, from_frame(drawing.frame, {centre[X], centre[Y], 0}));
    centres.push_back({at[X], at[Y]});
  }
  const double slack = 0.02 * std::max(tubes.outside.depth, tubes.disc_diameter / 2);
  const TubeRows rows = rows_of(centres, 5 * slack);
  measure_bank(reading, rows, slack);
  const auto refuse = [&](const Code& code, const PlanePoint& centre) {
    const Point at = from_frame(reading.axes, {centre[X], centre[Y], middle_of(drawing.box[Z])});
    if (!reading.fault)
      reading.fault.emplace(fin_file_key(), code, Record{{"at", std::vector{at[X], at[Y], at[Z]}}});
  };
  const double pitch = reading.transverse_pitch;
  for (int row = 0; row < reading.rows; ++row) {
    const double offset = reading.layout == TubeLayout::staggered && row % 2 != 0 ? pitch / 2 : 0;
    for (const PlanePoint& centre : rows[row]) {
      const double aside = centre[Y] - reading.first[Y] - offset;
      if (std::abs(centre[X] - reading.first[X] - row * reading.longitudinal_pitch) > slack ||
          std::abs(pitch > 0 ? std::remainder(aside, pitch) : aside) > slack)
        refuse("cad_tubes_irregular"_code, centre);
    }
    if (pitch > 0) {
      const double places = 1 + (rows[row].back()[Y] - rows[row][0][Y]) / pitch;
      reading.missing += static_cast<int>(std::lround(places) - std::ssize(rows[row]));
    }
    // Discs have no edge to show the rows, which must therefore be full.
    if (tubes.disc_diameter > 0 &&
        (std::ssize(rows[row]) < reading.per_row - 1 || rows[row].size() != rows[row % 2].size() ||
         std::abs(rows[row][0][Y] - reading.first[Y]) > pitch / 2 + slack))
      refuse("cad_tubes_irregular"_code, rows[row][0]);
  }
  for (const PlanePoint& centre : {rows[0][0], rows.back()[0]}) {
    const Interval& depth = reading.outline[X];
    if (std::min(centre[X] - depth.begin, depth.end - centre[X]) < tubes.outside.depth / 2)
      refuse("cad_tube_in_edge"_code, centre);
  }
  const Point lengthwise = from_frame(drawing.frame, {tubes.lengthwise[X], tubes.lengthwise[Y], 0});
  if (tubes.outside.shape != TubeShape::round && std::abs(dot(lengthwise, reading.axes[X])) < 0.999)
    refuse("cad_tubes_askew"_code, reading.first);
}

// In the drawing's frame. A plate's edges run along and across the flow, and so do the rows of discs.
std::vector<Point> flow_lines(const Drawing& drawing, const DrawnTubes* tubes,
                              const std::optional<Point>& flow) {
  std::vector<Point> lines;
  const auto add = [&](const Point& line) {
    if (!(std::hypot(line[X], line[Y]) > 0.1 * norm(line))) return;
    const Point along = unit({line[X], line[Y], 0});
    if (std::ranges::any_of(lines, [&](const Point& known) { return std::abs(dot(known, along)) > 0.9999; }))
      return;
    lines.insert(lines.end(), {along, {-along[Y], along[X], 0}});
  };
  if (tubes != nullptr && tubes->disc_diameter > 0) {
    if (is_file_axis(drawing.frame[Z])) {
      for (const Point& axis : file_frame) add(in_frame(drawing.frame, axis));
    }
    std::vector<Point> apart;
    for (const PlanePoint& centre : tubes->centres)
      apart.push_back({centre[X] - tubes->centres[0][X], centre[Y] - tubes->centres[0][Y], 0});
    std::ranges::sort(apart, {}, norm);
    for (std::size_t n = 1; n < std::min<std::size_t>(apart.size(), 7); ++n) add(apart[n]);
    if (flow && apart.size() <= 2) add(in_frame(drawing.frame, *flow));
  }
  add({1, 0, 0});
  return lines;
}

}  // namespace

std::string direction_name(const Point& direction) {
  for (const Axis axis : all_axes) {
    if (std::abs(direction[axis]) > 0.9999) return {direction[axis] > 0 ? '+' : '-', "xyz"[axis]};
  }
  return fmt::format("{:.3f} {:.3f} {:.3f}", direction[X], direction[Y], direction[Z]);
}

std::vector<Reading> readings_of(const Drawing& drawing, const DrawnTubes* tubes,
                                 const std::optional<Point>& flow) {
  const auto forwards = [](const Point& direction) {
    const double sum = direction[X] + direction[Y] + direction[Z];
    if (std::abs(std::ranges::max(direction, {}, [](double part) { return std::abs(part); })) < 1 - 1e-12)
      return direction;
    return Point{std::round(direction[X] * sum), std::round(direction[Y] * sum),
                 std::round(direction[Z] * sum)};
  };
  std::vector<Reading> readings;
  for (const Point& line : flow_lines(drawing, tubes, flow)) {
    const Axis along = std::abs(line[X]) > std::abs(line[Y]) ? X : Y;
    const Axis across = along == X ? Y : X;
    for (const double sense : {1, -1}) {
      const Point x = times(forwards(from_frame(drawing.frame, line)), sense);
      // A mirror image is the same to the air, so a file that has axes of its own keeps its y.
      Reading reading{.axes = {x, forwards(cross(drawing.frame[Z], x)), drawing.frame[Z]}, .tubes = tubes};
      reading.outline = {extent_along(drawing.solid, x), extent_along(drawing.solid, reading.axes[Y])};
      constexpr double trace = 1e-3;
      reading.formed = (drawing.formed[along] + trace) / (drawing.formed[across] + trace);
      reading.is_extruded = drawing.formed[across] < trace / 10;
      if (drawing.channel && drawing.channel->across == across) reading.channel = &*drawing.channel;
      if (tubes != nullptr) find_bank(reading, drawing);
      readings.push_back(reading);
    }
  }
  return readings;
}

}  // namespace finflow::mesh
