#include "report/drawing/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include <limits>
#include "report/drawing/svg.hpp"

namespace finflow {
namespace {

// [px]
constexpr double chart_width = 490;
constexpr double plot_left = 74;
constexpr double plot_right = chart_width - 18;
constexpr double plot_top = 28;
constexpr double plot_bottom = 290;
constexpr double below_plot = plot_bottom + 48;

std::string series_colour(const ChartSeries& series, std::size_t position) {
  // Okabe and Ito's colours, which colour-blind readers can tell apart, then four more.
  constexpr std::array<const char*, 11> palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                "#e69f00", "#56b4e9", "#000000", "#7b3294",
                                                "#8c6d31", "#a6a600", "#b2182b"};
  const int index = series.colour.value_or(static_cast<int>(position));
  return index < 0 ? "#7a828a" : palette[static_cast<std::size_t>(index) % palette.size()];
}

bool has_bars(const Chart& chart) {
  return std::ranges::any_of(chart.series, [](const ChartSeries& s) { return s.style == SeriesStyle::bars; });
}

svg::Scale axis_scale(const Chart& chart, std::size_t coordinate) {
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
  svg::Scale scale = coordinate == 0 ? svg::spanning(values, plot_left, plot_right)
                                     : svg::spanning(values, plot_bottom, plot_top);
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

std::string axes_svg(const Chart& chart, const svg::Scale& x, const svg::Scale& y) {
  std::string grid;
  std::string labels;
  for (const double tick : x.ticks(6)) {
    if (counts_whole_things(chart) && std::abs(tick - std::round(tick)) > 1e-6) continue;
    grid += fmt::format("M{:.1f} {}V{}", x(tick), plot_top, plot_bottom + 4);
    labels += svg::text(x(tick), plot_bottom + 17, "middle", svg::tick_label(tick));
  }
  for (const double tick : y.ticks(6)) {
    grid += fmt::format("M{} {:.1f}H{}", plot_left - 4, y(tick), plot_right);
    labels += svg::text(plot_left - 7, y(tick) + 4, "end", svg::tick_label(tick));
  }
  return fmt::format(R"(<path d="{}" stroke="#000" stroke-opacity=".1"/>)"
                     R"(<path d="M{} {}H{}V{}H{}z" fill="none" stroke="#7a828a"/>)",
                     grid, plot_left, plot_top, plot_right, plot_bottom, plot_left) +
         labels + svg::text((plot_left + plot_right) / 2, plot_bottom + 35, "middle", chart.x.label) +
         svg::text(-(plot_top + plot_bottom) / 2, 13, "middle", chart.y.label,
                   R"svg(transform="rotate(-90)")svg");
}

std::string markers_svg(const ChartSeries& series, const std::string& colour, const svg::Scale& x,
                        const svg::Scale& y) {
  constexpr std::size_t most_with_tips = 500;
  const bool is_crowded = series.points.size() > most_with_tips;
  const long spacing = is_crowded ? 3 : 1;  // [px]; a marker that another would hide is not drawn
  std::set<std::pair<long, long>> taken;
  std::string body = series.style == SeriesStyle::open_points
                         ? fmt::format(R"(<g fill="#fff" stroke="{}" stroke-width="1.5">)", colour)
                         : fmt::format(R"(<g fill="{}" stroke="#fff" stroke-width=".5">)", colour);
  for (const auto& [at_x, at_y] : series.points) {
    if (!std::isfinite(x(at_x) + y(at_y))) continue;
    if (!taken.emplace(std::lround(x(at_x)) / spacing, std::lround(y(at_y)) / spacing).second) continue;
    const std::string tip =
        is_crowded ? "" : fmt::format("<title>{}, {}</title>", svg::tick_label(at_x), svg::tick_label(at_y));
    body += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}">{}</circle>)", x(at_x), y(at_y),
                        is_crowded ? 2.5 : 3.6, tip);
  }
  return body + "</g>\n";
}

std::string error_bars_svg(const ChartSeries& series, const std::string& colour, const svg::Scale& x,
                           const svg::Scale& y) {
  std::string data;
  for (std::size_t n = 0; n < series.errors.size(); ++n) {
    const double across = x(series.points[n][0]);
    const double low = y(series.points[n][1] - series.errors[n]);
    const double high = y(series.points[n][1] + series.errors[n]);
    if (std::isfinite(across + low + high))
      data += fmt::format("M{:.1f} {:.1f}h10m-5 0V{:.1f}m-5 0h10", across - 5, low, high);
  }
  return data.empty() ? "" : fmt::format(R"(<path class="error-bars" d="{}" stroke="{}"/>)", data, colour);
}

std::string series_svg(const ChartSeries& series, const std::string& colour, const svg::Scale& x,
                       const svg::Scale& y) {
  using enum SeriesStyle;
  if (series.style == bars) {
    std::vector<Polyline> outlines;
    for (const auto& [at, height] : series.points) {
      outlines.push_back({{at - 0.35, 0}, {at - 0.35, height}, {at + 0.35, height}, {at + 0.35, 0}});
    }
    return svg::path(outlines, x, y, fmt::format(R"(fill="{}")", colour));
  }
  std::string body = error_bars_svg(series, colour, x, y);
  if (series.style != points && series.style != open_points) {
    std::string attributes = fmt::format(R"(fill="none" stroke="{}" stroke-width="1.6")", colour);
    if (series.style == dashed) attributes += R"( stroke-dasharray="7 4")";
    if (series.style == dotted) attributes += R"( stroke-dasharray="2 3")";
    body += svg::path({series.points}, x, y, attributes);
  }
  const bool has_markers =
      series.style == points || series.style == open_points || series.style == line_and_points;
  return has_markers ? body + markers_svg(series, colour, x, y) : body;
}

// Moves `bottom` below the legend.
std::string legend_svg(const Chart& chart, double& bottom) {
  constexpr double line_height = 17;
  constexpr double letter_width = 6.8;
  std::string body;
  double left = chart_width;
  for (std::size_t s = 0; s < chart.series.size(); ++s) {
    const ChartSeries& series = chart.series[s];
    if (series.label.empty()) continue;
    const double width = 48 + letter_width * static_cast<double>(series.label.size());
    if (left + width > chart_width) {
      left = plot_left - 30;
      bottom += line_height;
    }
    const svg::Scale across{-0.5, 0.5, left, left + 24};
    const svg::Scale upwards{0, 2, bottom - 4, bottom - 14};
    ChartSeries sample{"", {{-0.5, 1}, {0.5, 1}}, series.style};
    if (series.style == SeriesStyle::line_and_points) {
      sample.style = SeriesStyle::line;
      body += series_svg(sample, series_colour(series, s), across, upwards);
      sample.style = SeriesStyle::points;
    }
    if (sample.style >= SeriesStyle::points)
      sample.points = {{0, sample.style == SeriesStyle::bars ? 2.0 : 1.0}};
    body += series_svg(sample, series_colour(series, s), across, upwards);
    body += svg::text(left + 29, bottom - 5, "start", series.label);
    left += width;
  }
  return body;
}

// `under` is drawn below the series; `key` below the axes, down to `bottom`.
std::string compose_chart(const Chart& chart, const std::string& under, const std::string& key,
                          double bottom) {
  const svg::Scale x = axis_scale(chart, 0);
  const svg::Scale y = axis_scale(chart, 1);
  const auto clipped = [](const std::string& content) {
    return fmt::format(R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">{4}</svg>)",
                       plot_left, plot_top, plot_right - plot_left, plot_bottom - plot_top, content);
  };
  std::string drawn;
  for (std::size_t s = 0; s < chart.series.size(); ++s) {
    drawn += series_svg(chart.series[s], series_colour(chart.series[s], s), x, y);
  }
  const std::string legend = legend_svg(chart, bottom);
  return svg::document(chart_width, bottom + 2, chart.title,
                       clipped(under) + axes_svg(chart, x, y) + clipped(drawn) + key + legend);
}

}  // namespace

std::string chart_svg(const Chart& chart) { return compose_chart(chart, "", "", below_plot - 6); }

std::string charts_svg(const std::vector<Chart>& charts) {
  std::string body;
  double top = 0;
  double bottom = 0;
  for (std::size_t n = 0; n < charts.size(); ++n) {
    if (n % 2 == 0) top = bottom;
    double height = below_plot - 6;
    legend_svg(charts[n], height);
    bottom = std::max(bottom, top + height + 14);
    body += fmt::format(R"svg(<g transform="translate({} {})">{}</g>)svg", n % 2 == 0 ? 0 : chart_width, top,
                        chart_svg(charts[n]));
  }
  return svg::document(2 * chart_width, bottom, "", body);
}

std::string contour_chart_svg(const Chart& chart, const GridValues& grid, const std::string& colour_label,
                              const GridValues& excess) {
  if (grid.values.empty()) return chart_svg(chart);
  Chart framed = chart;
  if (!framed.x.range) framed.x.range = {{grid.x.front(), grid.x.back()}};
  if (!framed.y.range) framed.y.range = {{grid.y.front(), grid.y.back()}};
  const svg::Scale x = axis_scale(framed, 0);
  const svg::Scale y = axis_scale(framed, 1);
  const svg::Scale colours = svg::spanning(grid.values, 190, plot_right);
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
                       svg::colour_bar(colours, below_plot, colour_label), below_plot + 30);
}

std::string parity_chart_svg(const std::string& title, const std::string& quantity,
                             const std::vector<ChartSeries>& series) {
  Chart chart{title, {quantity + ", data", true}, {quantity + ", correlation", true}, series};
  const svg::Scale given = axis_scale(chart, 0);
  const svg::Scale predicted = axis_scale(chart, 1);
  const double low = std::min(given.low, predicted.low) / 1.05;
  const double high = std::max(given.high, predicted.high) * 1.05;
  chart.x.range = chart.y.range = {{low, high}};
  const svg::Scale x = axis_scale(chart, 0);
  const svg::Scale y = axis_scale(chart, 1);
  std::string bands;
  for (const double band : {0.05, 0.10, 0.15}) {
    const Polyline outline{{low, low * (1 - band)},
                           {high, high * (1 - band)},
                           {high, high * (1 + band)},
                           {low, low * (1 + band)}};
    bands += svg::path({outline}, x, y, R"(fill="#0072b2" fill-opacity=".09")");
  }
  bands += svg::path({{{low, low}, {high, high}}}, x, y, R"(stroke="#7a828a")");
  return compose_chart(chart,
                       bands + svg::text(plot_left + 8, plot_top + 17, "start", "bands: ±5, ±10 and ±15 %"),
                       "", below_plot - 6);
}

}  // namespace finflow
