#include "postproc/report/run_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "postproc/report/chart.hpp"
#include "postproc/report/field_pictures.hpp"
#include "postproc/report/html.hpp"
#include "postproc/report/published.hpp"

namespace finflow {
namespace {

std::string row_chart(const std::string& title, const std::string& label, const std::vector<double>& values,
                      double scale) {
  ChartSeries bars{.label = "", .style = SeriesStyle::bars};
  for (const double value : values)
    bars.points.push_back({static_cast<double>(bars.points.size() + 1), scale * value});
  return chart_svg({title, {"tube row"}, {label}, {bars}});
}

void add_convergence(HtmlPage& page, const std::vector<Progress>& history) {
  if (history.empty()) return;
  const auto series = [&](const char* label, double Progress::*figure) {
    ChartSeries line{.label = label};
    for (const Progress& step : history)
      line.points.push_back({static_cast<double>(step.iteration), step.*figure});
    return line;
  };
  const auto distance_from_last = [&](const char* label, double Progress::*figure) {
    ChartSeries line = series(label, figure);
    double last = NAN;
    for (const auto& point : line.points) last = std::isfinite(point[1]) ? point[1] : last;
    for (auto& point : line.points) point[1] = std::abs(point[1] / last - 1);
    return line;
  };
  page.heading("Convergence");
  page.figures(
      {chart_svg({"Residuals",
                  {"iteration, over all grids"},
                  {"residual", true},
                  {series("momentum", &Progress::momentum_residual), series("mass", &Progress::mass_residual),
                   series("energy", &Progress::energy_residual)}}),
       chart_svg({"Settling of Nu and f",
                  {"iteration, over all grids"},
                  {"relative distance from the last value", true},
                  {distance_from_last("Nu", &Progress::nu), distance_from_last("f", &Progress::f_collar)}})});
}

void add_published_comparison(HtmlPage& page, const Case& coil, const Performance& ours) {
  Chart heat{"Nu against Re", {"Re", true}, {"Nu", true}};
  Chart friction{"f against Re",
                 {"Re", true},
                 {coil.surface.tube_shape == mesh::TubeShape::round ? "f (collar)" : "f (Darcy)", true}};
  std::vector<std::vector<std::string>> rows;
  for (const SurfaceCorrelation* source : comparable_correlations(coil, ours.re)) {
    const PublishedFigures here = published_figures(*source, coil, ours.re);
    const double our_f = comparable_friction(*source, ours.f_collar, ours.dp_core, ours.dp_total);
    const std::vector<std::string>& outside = here.prediction.out_of_range;
    rows.push_back({source->name, readable_number(here.nu), signed_percent(ours.nu / here.nu - 1),
                    readable_number(here.f_collar), signed_percent(our_f / here.f_collar - 1),
                    fmt::format("{}", fmt::join(outside, ", ")), source->caution});
    constexpr std::size_t most_drawn = 5;
    if (rows.size() > most_drawn) continue;
    ChartSeries nu{source->name,
                   {},
                   here.prediction.in_range ? SeriesStyle::dashed : SeriesStyle::dotted,
                   static_cast<int>(rows.size() - 1)};
    ChartSeries f = nu;
    for (int step = -6; step <= 6; ++step) {
      const double re = ours.re * std::pow(2, step / 6.0);
      const PublishedFigures there = published_figures(*source, coil, re);
      nu.points.push_back({re, there.nu});
      f.points.push_back({re, there.f_collar});
    }
    if (std::isfinite(here.nu)) heat.series.push_back(nu);
    if (std::isfinite(here.f_collar)) friction.series.push_back(f);
  }
  if (rows.empty()) return;
  constexpr int black = 6;
  heat.series.push_back({"this run", {{ours.re, ours.nu}}, SeriesStyle::points, black});
  friction.series.push_back({"this run, core", {{ours.re, ours.f_collar}}, SeriesStyle::points, black});
  friction.series.push_back({"with end losses",
                             {{ours.re, ours.f_collar * ours.dp_total / ours.dp_core}},
                             SeriesStyle::open_points,
                             black});
  page.heading("Against published correlations");
  page.paragraph(
      "Dotted lines are of correlations whose range this case is outside. Where a correlation's f includes "
      "the entrance and exit losses, it is set against the total pressure drop.");
  if (coil.surface.periodic)
    page.paragraph(
        fmt::format("This coil has no ends; the correlations are given for {} rows.", deep_coil_rows));
  page.figures({chart_svg(heat), chart_svg(friction)});
  page.table({"correlation", "Nu", "this run", "f", "this run", "out of range", ""}, rows);
}

}  // namespace

std::string run_report_html(const RunReport& report, const Case& coil, const Result& result) {
  HtmlPage page(report.title);
  page.code(report.summary);
  page.begin_folded("The case");
  page.code(report.inputs);
  page.end_folded();
  if (result.status == Status::converged || result.status == Status::unsteady) {
    page.heading("Fields");
    if (report.planes.empty()) {
      page.paragraph("This run kept no fields.");
    } else {
      page.paragraph(fmt::format(
          "Air flows from left to right; distances are from the start of the first row.{}{}",
          report.planes.size() > 1 ? " The first and the last rows are shown." : "",
          result.status == Status::unsteady ? " The flow is unsteady, and this is its last iterate." : ""));
      page.figures(field_pictures(report.planes));
    }
    page.heading("Row by row");
    page.figures({row_chart("Share of the heat", "%", result.performance.row_heat_share, 100),
                  row_chart("Nu of each row", "Nu", result.performance.row_nu, 1)});
    add_published_comparison(page, coil, result.performance);
  }
  add_convergence(page, result.history);
  return page.text();
}

}  // namespace finflow
