#include "report/run/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/drawing/svg.hpp"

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
  Shown as;
  bool from_side = false;
  std::vector<GridValues> fields{};  // one for each stretch, in the reader's unit
};

// The local h is infinite at a leading edge, so its scale leaves out the extremes.
svg::Scale colour_scale(const FieldPicture& picture) {
  std::vector<double> values;
  for (const GridValues& field : picture.fields)
    std::ranges::copy_if(field.values, std::back_inserter(values), [](double v) { return std::isfinite(v); });
  if (picture.as == Shown::heat_transfer_coefficient && !values.empty()) {
    std::ranges::sort(values);
    values = {values[values.size() / 100], values[values.size() * 92 / 100]};
  }
  return svg::spanning(values, 104, 324);
}

// A blank takes the mean of its neighbours, so that the colours reach the outline of the tubes.
GridValues spread_under_tubes(GridValues field, const GridValues& air_fraction) {
  const GridValues before = field;
  const std::size_t width = field.x.size();
  for (std::size_t n = 0; n < field.values.size(); ++n) {
    if (std::isfinite(before.values[n]) || air_fraction.values[n] > 0.99) continue;
    double sum = 0;
    int count = 0;
    for (const std::size_t near : {n - 1, n + 1, n - width, n + width}) {
      if (near >= before.values.size() || !std::isfinite(before.values[near])) continue;
      sum += before.values[near];
      ++count;
    }
    if (count > 0) field.values[n] = sum / count;
  }
  return field;
}

std::string length_ticks(const svg::Scale& x, double top, const Display& display) {
  const double per_metre = display.number(1, Shown::small_length);
  const svg::Scale shown{x.low * per_metre, x.high * per_metre, x.low_pixel, x.high_pixel};
  std::string body = R"(<g class="ticks">)";
  for (const double tick : shown.ticks(6)) {
    body += fmt::format(R"(<path d="M{:.1f} {}v7" stroke="#1d2329"/>)", shown(tick), top);
    body += svg::text(shown(tick), top + 7, shown(tick) < x.low_pixel + 40 ? "start" : "middle",
                      svg::tick_label(tick) + (tick == 0 ? " " + display.unit(Shown::small_length) : ""),
                      R"(dy="1em")");
  }
  return body + "</g>";
}

Picture field_picture(const FieldPicture& picture, const std::vector<FieldPlanes>& stretches,
                      const Display& display) {
  constexpr double width = 1000;  // [px]
  constexpr double margin = 30;   // on the right, for the last tick
  constexpr double tallest_strip = 260;
  constexpr double lowest_side_strip = 40;
  const svg::Scale colours = colour_scale(picture);
  const bool with_streamlines = picture.id.starts_with("speed");
  std::string body;
  double top = 0;
  for (std::size_t s = 0; s < stretches.size(); ++s) {
    const GridValues& field = picture.fields[s];
    const double length = field.x.back() - field.x.front();
    const double breadth = field.y.back() - field.y.front();
    // Whole pixels and crisp edges, or a hairline would show between the mirror images.
    const double true_strip = std::min(tallest_strip, (width - margin) * breadth / length);
    const double strip = std::floor(picture.from_side ? std::max(true_strip, lowest_side_strip) : true_strip);
    const svg::Scale x{field.x.front(), field.x.back(), 0,
                       std::min(width - margin, strip * length / breadth)};

    const svg::Scale y{field.y.front(), field.y.back(), top + strip, top};
    const std::string id = fmt::format("{}-{}", picture.id, s);
    body += fmt::format(R"(<g id="{}">)", id) + R"(<g shape-rendering="crispEdges">)" +
            svg::filled_contours(field, x, y, colours) + "</g>";
    if (with_streamlines) {
      body += svg::path(streamlines(stretches[s]), x, y,
                        R"(fill="none" stroke="#fff" stroke-opacity=".75" stroke-width=".7")");
    }
    body +=
        solid_outline(picture.from_side ? stretches[s].side_air_fraction : stretches[s].air_fraction, x, y);
    if (picture.from_side)
      body += repeated_section(stretches[s].side_outlines, breadth, x, y, id + "-fin", "#c9ced3");
    const bool whole_width = !picture.from_side && stretches[s].whole_width;
    const std::string neighbour = whole_width || (picture.from_side && stretches[s].periodic_side)
                                      ? fmt::format("translate(0 {})", strip)
                                      : fmt::format("matrix(1 0 0 -1 0 {})", 2 * (top + strip));
    body += fmt::format(R"(</g><use href="#{}" transform="{}"/>)", id, neighbour);
    if (!whole_width) body += fmt::format(R"(<use href="#{}" y="{}"/>)", id, 2 * strip);
    top += (whole_width ? 2 : 3) * strip;
    body += length_ticks(x, top, display);
    top += 44;
  }
  const GridValues& plan = stretches.front().u;
  constexpr double longest_beside_another = 9;  // in half pitches
  return {picture.title, svg::document(width, top, "", body, picture.title),
          svg::document(344, 30, "", svg::colour_bar(colours, 1, printed_unit(display, picture.as)),
                        "colour scale"),
          plan.x.back() - plan.x.front() > longest_beside_another * (plan.y.back() - plan.y.front()) ||
              picture.from_side};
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

std::vector<Picture> field_pictures(const std::vector<FieldPlanes>& stretches, const Display& display,
                                    bool instant) {
  using enum Shown;
  FieldPicture speed{"speed", "Speed and streamlines midway between the fins", air_velocity};
  FieldPicture pressure{"pressure", "Pressure midway between the fins, above the outlet's",
                        air_pressure_drop};
  FieldPicture air{"air", "Air temperature midway between the fins", temperature};
  FieldPicture fin{"fin", "Fin temperature", temperature};
  FieldPicture local_h{"local-h", "Local heat transfer coefficient on the fin", heat_transfer_coefficient};
  FieldPicture side_speed{"side-speed", "Speed across the fins", air_velocity, true};
  FieldPicture side_air{"side-air", "Temperature across the fins", temperature, true};
  const auto add = [&](FieldPicture& picture, GridValues field) {
    for (double& value : field.values) value = display.number(value, picture.as);
    picture.fields.push_back(std::move(field));
  };
  for (const FieldPlanes& planes : stretches) {
    if (planes.u.x.size() < 2 || planes.u.y.size() < 2) return {};
    GridValues magnitude = planes.u;
    for (std::size_t n = 0; n < magnitude.values.size(); ++n)
      magnitude.values[n] = std::hypot(planes.u.values[n], planes.v.values[n]);
    add(speed, magnitude);
    add(pressure, spread_under_tubes(planes.pressure, planes.air_fraction));
    add(air, planes.air_temperature);
    add(fin, spread_under_tubes(planes.fin_temperature, planes.air_fraction));
    add(local_h, spread_under_tubes(planes.local_h, planes.air_fraction));
    add(side_speed, planes.side_speed);
    add(side_air, planes.side_temperature);
  }
  std::vector<Picture> pictures;
  for (FieldPicture* picture : {&speed, &pressure, &fin, &local_h, &air, &side_speed, &side_air}) {
    if (instant && picture != &speed && picture != &air && picture != &side_speed) continue;
    if (instant) picture->id += "-instant";
    pictures.push_back(field_picture(*picture, stretches, display));
  }
  return pictures;
}

}  // namespace finflow
