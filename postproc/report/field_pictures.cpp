#include "postproc/report/field_pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/properties/air.hpp"
#include "postproc/report/fin_picture.hpp"
#include "postproc/report/html.hpp"
#include "postproc/report/svg.hpp"

namespace finflow {
namespace {

// Midpoint steps of equal length, until the path leaves, stalls, meets a wall or has turned full circle.
Polyline trace_streamline(const FieldPlanes& planes, std::array<double, 2> point, double direction) {
  const GridValues& u = planes.u;
  const double step = (u.y.back() - u.y.front()) / 60;
  const auto heading_at = [&](double x, double y) {
    return std::atan2(direction * planes.v.interpolate(x, y), direction * u.interpolate(x, y));
  };
  const auto most_steps = static_cast<std::size_t>(2 * (u.x.back() - u.x.front()) / step);
  Polyline line{point};
  double turned = 0;
  for (double before = heading_at(point[0], point[1]); line.size() < most_steps && std::abs(turned) < 6.3;) {
    const double first = heading_at(point[0], point[1]);
    const double heading =
        heading_at(point[0] + step / 2 * std::cos(first), point[1] + step / 2 * std::sin(first));
    const double turn = std::remainder(heading - before, 2 * std::acos(-1.0));
    point = {point[0] + step * std::cos(heading), point[1] + step * std::sin(heading)};
    const bool is_inside = point[0] >= u.x.front() && point[0] <= u.x.back() && point[1] >= u.y.front() &&
                           point[1] <= u.y.back();
    if (!is_inside || !(std::abs(turn) < 1.5) || planes.air_fraction.interpolate(point[0], point[1]) < 0.5)
      break;
    line.push_back(point);
    turned += turn;
    before = heading;
  }
  return line;
}

std::string solid_outline(const GridValues& air_fraction, const svg::Scale& x, const svg::Scale& y) {
  GridValues solid = air_fraction;
  for (double& share : solid.values) share = 1 - share;
  return svg::path(contour_regions(solid, 0.5), x, y, R"(fill="#c9ced3" fill-rule="evenodd")");
}

struct FieldPicture {
  std::string id;
  std::string title;
  std::string unit;
  bool from_side = false;
  std::vector<GridValues> fields{};  // one for each stretch
};

std::string field_svg(const FieldPicture& picture, const std::vector<FieldPlanes>& stretches,
                      bool with_streamlines) {
  constexpr double width = 1000;  // [px]
  constexpr double margin = 14;
  constexpr double tallest_strip = 130;
  constexpr double lowest_side_strip = 40;
  std::vector<double> all_values;
  for (const GridValues& field : picture.fields)
    all_values.insert(all_values.end(), field.values.begin(), field.values.end());
  const svg::Scale colours = svg::spanning(all_values, 620, width - 2 * margin);
  std::string body = svg::colour_bar(colours, 5, picture.unit);
  double top = 40;
  for (std::size_t s = 0; s < stretches.size(); ++s) {
    const GridValues& field = picture.fields[s];
    const double length = field.x.back() - field.x.front();
    const double breadth = field.y.back() - field.y.front();
    // Whole pixels, or a hairline would show between the mirror images.
    const double true_strip = std::min(tallest_strip, (width - 2 * margin) * breadth / length);
    const double strip = std::floor(picture.from_side ? std::max(true_strip, lowest_side_strip) : true_strip);
    const svg::Scale x{field.x.front(), field.x.back(), margin,
                       std::min(width - margin, margin + strip * length / breadth)};

    const svg::Scale y{field.y.front(), field.y.back(), top + strip, top};
    const std::string id = fmt::format("{}-{}", picture.id, s);
    body += fmt::format(R"(<g id="{}">)", id) + svg::filled_contours(field, x, y, colours);
    if (with_streamlines) {
      body += svg::path(streamlines(stretches[s]), x, y,
                        R"(fill="none" stroke="#fff" stroke-opacity=".75" stroke-width=".7")");
    }
    body +=
        solid_outline(picture.from_side ? stretches[s].side_air_fraction : stretches[s].air_fraction, x, y);
    if (picture.from_side)
      body += repeated_section(stretches[s].side_outlines, breadth, x, y, id + "-fin", "#c9ced3");
    const std::string neighbour = picture.from_side && stretches[s].periodic_side
                                      ? fmt::format("translate(0 {})", strip)
                                      : fmt::format("matrix(1 0 0 -1 0 {})", 2 * (top + strip));
    body += fmt::format(R"(</g><use href="#{0}" transform="{1}"/><use href="#{0}" y="{2}"/>)", id, neighbour,
                        2 * strip);
    top += 3 * strip;
    for (const double tick : x.ticks(8)) {
      body += fmt::format(R"(<path d="M{:.1f} {}v4" stroke="#1d2329"/>)", x(tick), top);
      body += svg::text(x(tick), top + 16, "middle", readable_number(1e3 * tick) + (tick == 0 ? " mm" : ""));
    }
    top += 28;
  }
  return svg::document(width, top, picture.title, body);
}

GridValues in_celsius(GridValues temperature) {
  for (double& value : temperature.values) value -= zero_celsius;
  return temperature;
}

}  // namespace

std::vector<Polyline> streamlines(const FieldPlanes& planes) {
  constexpr int from_upstream = 9;
  const GridValues& u = planes.u;
  const double breadth = u.y.back() - u.y.front();
  std::vector<Polyline> lines;
  for (int n = 0; n < from_upstream; ++n) {
    lines.push_back(
        trace_streamline(planes, {u.x.front(), u.y.front() + breadth * (n + 0.5) / from_upstream}, 1));
  }
  // No line from upstream enters an eddy, so others start where air flows backwards, clear of those drawn.
  const double spacing = breadth / 12;
  const auto is_clear = [&](double x, double y) {
    return std::ranges::none_of(lines, [&](const Polyline& line) {
      return std::ranges::any_of(line, [&](const auto& p) {
        return std::abs(p[0] - x) < spacing && std::abs(p[1] - y) < 0.7 * spacing;
      });
    });
  };
  for (int row = 0; row < 12; ++row) {
    for (int column = 0; column * spacing < u.x.back() - u.x.front(); column += 2) {
      const double x = u.x.front() + column * spacing;
      const double y = u.y.front() + (row + 0.5) * spacing;
      if (!(u.interpolate(x, y) < 0) || planes.air_fraction.interpolate(x, y) < 0.99 || !is_clear(x, y))
        continue;
      lines.push_back(trace_streamline(planes, {x, y}, 1));
      lines.push_back(trace_streamline(planes, {x, y}, -1));
    }
  }
  return lines;
}

std::vector<std::string> field_pictures(const std::vector<FieldPlanes>& stretches) {
  FieldPicture speed{"speed", "Speed and streamlines midway between the fins", "m/s"};
  FieldPicture air{"air", "Air temperature midway between the fins", "°C"};
  FieldPicture fin{"fin", "Fin temperature", "°C"};
  FieldPicture side_speed{"side-speed", "Speed across the fins, stretched in height if need be", "m/s", true};
  FieldPicture side_air{"side-air", "Temperature across the fins, likewise", "°C", true};
  for (const FieldPlanes& planes : stretches) {
    if (planes.u.x.size() < 2 || planes.u.y.size() < 2) return {};
    GridValues& magnitude = speed.fields.emplace_back(planes.u);
    for (std::size_t n = 0; n < magnitude.values.size(); ++n)
      magnitude.values[n] = std::hypot(planes.u.values[n], planes.v.values[n]);
    air.fields.push_back(in_celsius(planes.air_temperature));
    fin.fields.push_back(in_celsius(planes.fin_temperature));
    if (planes.side_speed.values.empty()) continue;
    side_speed.fields.push_back(planes.side_speed);
    side_air.fields.push_back(in_celsius(planes.side_temperature));
  }
  std::vector<std::string> pictures{field_svg(speed, stretches, true)};
  for (const FieldPicture* picture : {&air, &fin, &side_speed, &side_air}) {
    if (!picture->fields.empty()) pictures.push_back(field_svg(*picture, stretches, false));
  }
  return pictures;
}

}  // namespace finflow
