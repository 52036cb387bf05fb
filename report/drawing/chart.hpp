// Charts as SVG text, which stands alone as a file or goes into an HtmlPage. All labels are plain text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "postproc/output/contours.hpp"

namespace finflow {

struct ChartAxis {
  std::string label;
  bool logarithmic = false;
  std::optional<std::array<double, 2>> range{};  // by default, that of the data
};

enum class SeriesStyle : std::uint8_t { line, dashed, dotted, points, open_points, line_and_points, bars };

// Points that are not finite, or not positive on a logarithmic axis, leave a gap.
struct ChartSeries {
  std::string label;  // empty: not in the legend
  Polyline points{};
  SeriesStyle style = SeriesStyle::line;
  std::optional<int> colour{};   // in the palette; by default the series' own position
  std::vector<double> errors{};  // if given, half the height of each point's error bar
};

inline constexpr int grey_series = -1;

struct Chart {
  std::string title;
  ChartAxis x;
  ChartAxis y;
  std::vector<ChartSeries> series{};
};

// In print a chart is 85 mm wide with letters of 8.5 pt, has no title, and tells its series apart in grey.
enum class Medium : std::uint8_t { screen, print };

std::string chart_svg(const Chart& chart, Medium medium = Medium::screen);

// In two columns, as one file.
std::string charts_svg(const std::vector<Chart>& charts);

// Filled contours of `grid` under the chart's series. Draw limits as series made from contour_lines().
// Blanks are hatched, as infeasible, and so is the region where `excess` is positive.
std::string contour_chart_svg(const Chart& chart, const GridValues& grid, const std::string& colour_label,
                              const GridValues& excess = {}, Medium medium = Medium::screen);

// Series of (given, predicted) points about the diagonal, with bands of 5, 10 and 15 %.
std::string parity_chart_svg(const std::string& title, const std::string& quantity,
                             const std::vector<ChartSeries>& series, Medium medium = Medium::screen);

}  // namespace finflow
