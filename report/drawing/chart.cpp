#include "report/drawing/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "report/drawing/svg.hpp"

namespace finflow {
namespace {

// [px]
struct Frame {
  explicit Frame(Medium medium = Medium::screen) : is_print(medium == Medium::print) {}

  bool is_print;
  double width = is_print ? 340 : 490;
  double left = is_print ? 62 : 74;
  double right = width - 18;
  double top = is_print ? 8 : 28;
  double bottom = is_print ? 218 : 290;
  double below = bottom + 48;
};

// How one series is told from the others.
struct Pen {
  std::string colour;
  std::size_t marker = 0;  // a circle
  std::size_t dashes = 0;  // which of the patterns of its style
};

Pen series_pen(const ChartSeries& series, std::size_t position, const Frame& frame) {
  // Okabe and Ito's colours, which colour-blind readers can tell apart, then four more.
  constexpr std::array<const char*, 11> palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                "#e69f00", "#56b4e9", "#000000", "#7b3294",
                                                "#8c6d31", "#a6a600", "#b2182b"};
  const int index = series.colour.value_or(static_cast<int>(position));
  if (index < 0) return {frame.is_print ? "#808080" : "#7a828a"};
  const auto number = static_cast<std::size_t>(index);
  if (!frame.is_print) return {palette[number % palette.size()]};
  constexpr std::array<const char*, 3> greys{"#000000", "#909090", "#505050"};
  return {greys[number % greys.size()], number, number};
}

// Empty for a solid line. Dots and plain dashes keep their meanings, so the other lines mix the two.
std::string_view dash_pattern(SeriesStyle style, const Pen& pen) {
  const auto pick = [&](const auto& patterns) { return patterns.at(pen.dashes % patterns.size()); };
  if (style == SeriesStyle::dashed) return pick(std::array{"7 4", "14 4", "4 6"});
  if (style == SeriesStyle::dotted) return pick(std::array{"2 3", "2 7", "2 2 2 8"});
  return pick(std::array{"", "9 2 2 2", "7 2 2 2 2 2", "12 2 5 2"});
}

bool has_bars(const Chart& chart) {
  return std::ranges::any_of(chart.series, [](const ChartSeries& s) { return s.style == SeriesStyle::bars; });
}

svg::Scale axis_scale(const Chart& chart, std::size_t coordinate, const Frame& frame) {
  const ChartAxis& axis = coordinate == 0 ? chart.x : chart.y;
  std::vector<double> values;
  for (const ChartSeries& series : chart.series) {
    for (std::size_t n = 0; n < series.points.size(); ++n) {
      const auto& point = series.points[n];
      if (!std::isfinite(point[1 - coordinate])) continue;
      values.push_back(point[coordinate]);
      if (coordinate == 1 && n < series.errors.size())
        values.insert(values.end(), {point[1] - series.errors[n], point[1] + series.errors[n]});
    }
  }
  if (has_bars(chart) && coordinate == 1) values.push_back(0);
  if (axis.range) values.assign(axis.range->begin(), axis.range->end());
  for (double& value : values) value = axis.logarithmic ? std::log(value) : value;
  svg::Scale scale = coordinate == 0 ? svg::spanning(values, frame.left, frame.right)
                                     : svg::spanning(values, frame.bottom, frame.top);
  if (!axis.range) {
    // The least span keeps round-off in a flat series from looking like a trend.
    const double least_span = axis.logarithmic ? 0.02 : 0.02 * std::abs(scale.high);
    const double span = scale.high - scale.low;
    const double margin =
        has_bars(chart) && coordinate == 0 ? 0.6 : std::max(0.05 * span, (least_span - span) / 2);
    scale.low -= has_bars(chart) && scale.low == 0 ? 0 : margin;
    scale.high += margin;
  }
  if (axis.logarithmic)
    scale = {std::exp(scale.low), std::exp(scale.high), scale.low_pixel, scale.high_pixel, true};
  return scale;
}

bool counts_whole_things(const Chart& chart) {
  return !chart.x.range && !chart.series.empty() &&
         std::ranges::all_of(chart.series.front().points,
                             [](const auto& p) { return p[0] == std::round(p[0]); });
}

std::string axes_svg(const Chart& chart, const svg::Scale& x, const svg::Scale& y, const Frame& frame) {
  std::string grid;
  std::string labels;
  for (const double tick : x.ticks(frame.is_print ? 4 : 6)) {
    if (counts_whole_things(chart) && std::abs(tick - std::round(tick)) > 1e-6) continue;
    grid += fmt::format("M{:.1f} {}V{}", x(tick), frame.top, frame.bottom + 4);
    labels += svg::text(x(tick), frame.bottom + 17, "middle", svg::tick_label(tick));
  }
  for (const double tick : y.ticks(6)) {
    grid += fmt::format("M{} {:.1f}H{}", frame.left - 4, y(tick), frame.right);
    labels += svg::text(frame.left - 7, y(tick) + 4, "end", svg::tick_label(tick));
  }
  return fmt::format(R"(<path d="{}" stroke="#000" stroke-opacity=".1"/>)"
                     R"(<path d="M{} {}H{}V{}H{}z" fill="none" stroke="#7a828a"/>)",
                     grid, frame.left, frame.top, frame.right, frame.bottom, frame.left) +
         labels + svg::text((frame.left + frame.right) / 2, frame.bottom + 35, "middle", chart.x.label) +
         svg::text(-(frame.top + frame.bottom) / 2, 13, "middle", chart.y.label,
                   R"svg(transform="rotate(-90)")svg");
}

std::string markers_svg(const ChartSeries& series, const Pen& pen, const svg::Scale& x, const svg::Scale& y) {
  constexpr std::size_t most_with_tips = 500;
  const bool is_crowded = series.points.size() > most_with_tips;
  const long spacing = is_crowded ? 3 : 1;  // [px]; a marker that another would hide is not drawn
  std::set<std::pair<long, long>> taken;
  std::string body = series.style == SeriesStyle::open_points
                         ? fmt::format(R"(<g fill="#fff" stroke="{}" stroke-width="1.5">)", pen.colour)
                         : fmt::format(R"(<g fill="{}" stroke="#fff" stroke-width=".5">)", pen.colour);
  for (const auto& [at_x, at_y] : series.points) {
    if (!std::isfinite(x(at_x) + y(at_y))) continue;
    if (!taken.emplace(std::lround(x(at_x)) / spacing, std::lround(y(at_y)) / spacing).second) continue;
    const std::string tip =
        is_crowded ? "" : fmt::format("<title>{}, {}</title>", svg::tick_label(at_x), svg::tick_label(at_y));
    // A square, a triangle, a diamond and a triangle on its tip.
    constexpr std::array outlines{"m-3.2-3.2h6.4v6.4h-6.4z", "m0-4.8l4.4 7.6h-8.8z",
                                  "m0-4.6l4.6 4.6-4.6 4.6-4.6-4.6z", "m0 4.8l4.4-7.6h-8.8z"};
    if (const std::size_t shape = pen.marker % (outlines.size() + 1); shape > 0) {
      body += fmt::format(R"(<path d="M{:.1f} {:.1f}{}"/>)", x(at_x), y(at_y), outlines.at(shape - 1));
      continue;
    }
    body += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}">{}</circle>)", x(at_x), y(at_y),
                        is_crowded ? 2.5 : 3.6, tip);
  }
  return body + "</g>\n";
}

std::string error_bars_svg(const ChartSeries& series, const Pen& pen, const svg::Scale& x,
                           const svg::Scale& y) {
  std::string data;
  for (std::size_t n = 0; n < series.errors.size(); ++n) {
    const double across = x(series.points[n][0]);
    const double low = y(series.points[n][1] - series.errors[n]);
    const double high = y(series.points[n][1] + series.errors[n]);
    if (std::isfinite(across + low + high))
      data += fmt::format("M{:.1f} {:.1f}h10m-5 0V{:.1f}m-5 0h10", across - 5, low, high);
  }
  return data.empty() ? ""
                      : fmt::format(R"(<path class="error-bars" d="{}" stroke="{}"/>)", data, pen.colour);
}

std::string series_svg(const ChartSeries& series, const Pen& pen, const svg::Scale& x, const svg::Scale& y) {
  using enum SeriesStyle;
  if (series.style == bars) {
    std::vector<Polyline> outlines;
    for (const auto& [at, height] : series.points) {
      outlines.push_back({{at - 0.35, 0}, {at - 0.35, height}, {at + 0.35, height}, {at + 0.35, 0}});
    }
    return svg::path(outlines, x, y, fmt::format(R"(fill="{}")", pen.colour));
  }
  std::string body = error_bars_svg(series, pen, x, y);
  if (series.style != points && series.style != open_points) {
    std::string attributes = fmt::format(R"(fill="none" stroke="{}" stroke-width="1.6")", pen.colour);
    if (const std::string_view dashes = dash_pattern(series.style, pen); !dashes.empty())
      attributes += fmt::format(R"( stroke-dasharray="{}")", dashes);
    body += svg::path({series.points}, x, y, attributes);
  }
  const bool has_markers =
      series.style == points || series.style == open_points || series.style == line_and_points;
  return has_markers ? body + markers_svg(series, pen, x, y) : body;
}

// Moves `bottom` below the legend.
std::string legend_svg(const Chart& chart, double& bottom, const Frame& frame) {
  constexpr double line_height = 17;
  constexpr double letter_width = 6.8;
  const double sample_width = frame.is_print ? 40 : 24;  // shows the dashes beside a marker
  std::string body;
  double left = frame.width;
  for (std::size_t s = 0; s < chart.series.size(); ++s) {
    const ChartSeries& series = chart.series[s];
    if (series.label.empty()) continue;
    const double width = sample_width + 24 + letter_width * static_cast<double>(series.label.size());
    if (left + width > frame.width) {
      left = frame.is_print ? 8 : frame.left - 30;
      bottom += line_height;
    }
    const svg::Scale across{-0.5, 0.5, left, left + sample_width};
    const svg::Scale upwards{0, 2, bottom - 4, bottom - 14};
    ChartSeries sample{"", {{-0.5, 1}, {0.5, 1}}, series.style};
    if (series.style == SeriesStyle::line_and_points) {
      sample.style = SeriesStyle::line;
      body += series_svg(sample, series_pen(series, s, frame), across, upwards);
      sample.style = SeriesStyle::points;
    }
    if (sample.style >= SeriesStyle::points)
      sample.points = {{0, sample.style == SeriesStyle::bars ? 2.0 : 1.0}};
    body += series_svg(sample, series_pen(series, s, frame), across, upwards);
    body += svg::text(left + sample_width + 5, bottom - 5, "start", series.label);
    left += width;
  }
  return body;
}

// `under` is drawn below the series; `key` below the axes, down to `bottom`.
std::string compose_chart(const Chart& chart, const std::string& under, const std::string& key, double bottom,
                          const Frame& frame) {
  const svg::Scale x = axis_scale(chart, 0, frame);
  const svg::Scale y = axis_scale(chart, 1, frame);
  const auto clipped = [&](const std::string& content) {
    return fmt::format(R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">{4}</svg>)",
                       frame.left, frame.top, frame.right - frame.left, frame.bottom - frame.top, content);
  };
  std::string drawn;
  for (std::size_t s = 0; s < chart.series.size(); ++s) {
    drawn += series_svg(chart.series[s], series_pen(chart.series[s], s, frame), x, y);
  }
  constexpr double column_millimetres = 85;
  const std::string legend = legend_svg(chart, bottom, frame);
  return svg::document(frame.width, bottom + 2, frame.is_print ? "" : chart.title,
                       clipped(under) + axes_svg(chart, x, y, frame) + clipped(drawn) + key + legend,
                       chart.title, frame.is_print ? column_millimetres : 0);
}

// Labels may hold keys, such as fin_pitch.
Chart in_words(Chart chart) {
  for (ChartAxis* axis : {&chart.x, &chart.y}) std::ranges::replace(axis->label, '_', ' ');
  for (ChartSeries& series : chart.series) std::ranges::replace(series.label, '_', ' ');
  return chart;
}

}  // namespace

std::string chart_svg(const Chart& chart, Medium medium) {
  const Frame frame(medium);
  return compose_chart(frame.is_print ? in_words(chart) : chart, "", "", frame.below - 6, frame);
}

std::string charts_svg(const std::vector<Chart>& charts) {
  const Frame frame;
  std::string body;
  double top = 0;
  double bottom = 0;
  for (std::size_t n = 0; n < charts.size(); ++n) {
    if (n % 2 == 0) top = bottom;
    double height = frame.below - 6;
    legend_svg(charts[n], height, frame);
    bottom = std::max(bottom, top + height + 14);
    body += fmt::format(R"svg(<g transform="translate({} {})">{}</g>)svg", n % 2 == 0 ? 0 : frame.width, top,
                        chart_svg(charts[n]));
  }
  return svg::document(2 * frame.width, bottom, "", body);
}

std::string contour_chart_svg(const Chart& chart, const GridValues& grid, const std::string& colour_label,
                              const GridValues& excess, Medium medium) {
  if (grid.values.empty()) return chart_svg(chart, medium);
  const Frame frame(medium);
  Chart framed = frame.is_print ? in_words(chart) : chart;
  if (!framed.x.range) framed.x.range = {{grid.x.front(), grid.x.back()}};
  if (!framed.y.range) framed.y.range = {{grid.y.front(), grid.y.back()}};
  const svg::Scale x = axis_scale(framed, 0, frame);
  const svg::Scale y = axis_scale(framed, 1, frame);
  const svg::Scale colours = svg::spanning(grid.values, frame.is_print ? 120 : 190, frame.right);
  // Every chart of a page defines the same pattern, so they may share its id.
  const std::string pattern =
      R"svg(<pattern id="infeasible" width="7" height="7" patternUnits="userSpaceOnUse" )svg"
      R"svg(patternTransform="rotate(45)"><path d="M0 0h7v7H0z" fill="#fff" fill-opacity=".6"/>)svg"
      R"(<path d="M1 0v7" stroke="#505a64" stroke-width=".7"/></pattern>)";
  const auto hatched = [&](const std::vector<Polyline>& outlines) {
    return svg::path(outlines, x, y, R"svg(fill="url(#infeasible)" fill-rule="evenodd")svg");
  };
  const Polyline whole{{grid.x.front(), grid.y.front()},
                       {grid.x.back(), grid.y.front()},
                       {grid.x.back(), grid.y.back()},
                       {grid.x.front(), grid.y.back()}};
  return compose_chart(framed,
                       pattern + hatched({whole}) + svg::filled_contours(grid, x, y, colours) +
                           hatched(contour_regions(excess, std::numeric_limits<double>::min())),
                       svg::colour_bar(colours, frame.below, colour_label), frame.below + 30, frame);
}

std::string parity_chart_svg(const std::string& title, const std::string& quantity,
                             const std::vector<ChartSeries>& series, Medium medium) {
  const Frame frame(medium);
  Chart chart{title, {quantity + ", data", true}, {quantity + ", correlation", true}, series};
  const svg::Scale given = axis_scale(chart, 0, frame);
  const svg::Scale predicted = axis_scale(chart, 1, frame);
  const double low = std::min(given.low, predicted.low) / 1.05;
  const double high = std::max(given.high, predicted.high) * 1.05;
  chart.x.range = chart.y.range = {{low, high}};
  const svg::Scale x = axis_scale(chart, 0, frame);
  const svg::Scale y = axis_scale(chart, 1, frame);
  std::string bands;
  for (const double band : {0.05, 0.10, 0.15}) {
    const Polyline outline{{low, low * (1 - band)},
                           {high, high * (1 - band)},
                           {high, high * (1 + band)},
                           {low, low * (1 + band)}};
    bands += svg::path({outline}, x, y,
                       fmt::format(R"(fill="{}" fill-opacity=".09")", series_pen({}, 0, frame).colour));
  }
  bands += svg::path({{{low, low}, {high, high}}}, x, y, R"(stroke="#7a828a")");
  return compose_chart(chart,
                       bands + svg::text(frame.left + 8, frame.top + 17, "start", "bands: ±5, ±10 and ±15 %"),
                       "", frame.below - 6, frame);
}

}  // namespace finflow
