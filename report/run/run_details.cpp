#include <algorithm>
#include <cmath>

#include "report/drawing/chart.hpp"
#include "report/run/pictures.hpp"
#include "report/run/run_page.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

std::string row_chart(const std::string& title, const std::string& label, const std::vector<double>& values,
                      double scale) {
  ChartSeries bars{.label = "", .style = SeriesStyle::bars};
  for (const double value : values)
    bars.points.push_back({static_cast<double>(bars.points.size() + 1), scale * value});
  return chart_svg({title, {"tube row"}, {label}, {bars}});
}

void add_grid_charts(Page& page, const Case& coil, const GridStudy& study, bool in_time) {
  const auto chart = [&](const std::string& name, const GridError& error) {
    ChartSeries grids{"the grids, and the error bar of the finest", {}, SeriesStyle::line_and_points};
    for (std::size_t n = 0; n < study.cells.size(); ++n) {
      grids.points.push_back({std::cbrt(1.0 * study.cells.back() / study.cells[n]), error.values[n]});
      grids.errors.push_back(n + 1 == study.cells.size() ? error.uncertainty : NAN);
    }
    std::vector<ChartSeries> series{grids};
    if (!in_time) series.push_back({"extrapolated", {{0, error.extrapolated}}, SeriesStyle::open_points});
    return chart_svg(
        {name + " against the cell size", {"cell size, over that of the finest grid"}, {name}, series});
  };
  page.heading("Grid study");
  page.charts({chart("Nu", study.nu), chart(friction_name(coil.surface), study.f_collar)});
}

// For a deep coil that was joined from its entry rows and a periodic cell.
void add_note_on_joined_rows(Page& page, const Case& coil, const Result& result) {
  if (!result.simulated_rows || coil.surface.periodic) return;
  page.paragraph(
      {"The pictures, the profile and the history in time are those of {} rows, and not of all {}, so their "
       "Nu and pressure drop differ from the results above. Rows {} to {} were not simulated: they tend to "
       "the figures of a periodic cell, whose eddies may be stronger than those shown here.",
       *result.simulated_rows, coil.surface.rows, *result.simulated_rows, coil.surface.rows - 1});
}

void add_fields(Page& page, const std::vector<FieldPlanes>& planes, const Result& result) {
  if (planes.empty()) return;
  page.heading("Flow and temperatures");
  page.paragraph(
      {"Air flows from left to right, and distances are from the start of the first row. The local "
       "coefficient is based on the bulk air temperature at that distance; its colour scale leaves out the "
       "peaks at leading edges. Sections across the fins may be stretched in height.{? The first and the "
       "last rows are shown.}{}",
       planes.size() > 1,
       result.time_average                 ? " The fields are time means."
       : result.status == Status::unsteady ? " The flow is unsteady, and this is its last iterate."
                                           : ""});
  page.pictures(field_pictures(planes, page.display));
}

void add_profile(Page& page, const LocalData& local) {
  const std::vector<ProfilePoint>& profile = local.profile;
  if (profile.empty()) return;
  const Display& display = page.display;
  const auto chart = [&](const char* title, const char* name, double ProfilePoint::*figure, Shown as) {
    ChartSeries line{.label = ""};
    for (const ProfilePoint& point : profile)
      line.points.push_back(
          {display.number(point.x, Shown::small_length), display.number(point.*figure, as)});
    return chart_svg({title,
                      {printed_label(display, "x", Shown::small_length)},
                      {printed_label(display, name, as), as == Shown::number},
                      {line}});
  };
  page.heading("Along the flow");
  page.charts({chart("Nu over the span", "Nu", &ProfilePoint::nu, Shown::number),
               chart("Mean pressure", "pressure", &ProfilePoint::pressure, Shown::air_pressure_drop)});
  if (local.scales == LocalScales()) return;
  const auto change = [](double scale) { return Measure{scale - 1, Shown::percent}; };
  page.note(
      {"These curves, profile.csv and the walls' data have the shapes of the finest grid, scaled to the "
       "extrapolated totals: the heat by {:+.1f}, the shear stress by {:+.1f} and the core's pressure drop "
       "by {:+.1f}. The error bars cover the totals, and not the shapes.",
       change(local.scales.heat), change(local.scales.friction), change(local.scales.core_drop)});
}

void add_convergence(Page& page, const std::vector<Progress>& history) {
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
  page.charts(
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

void add_time_history(Page& page, const RunPlanes& planes, const Case& coil, const Result& result) {
  // Those of the last grid.
  auto first = result.history.end();
  while (first != result.history.begin() && first[-1].stage == Stage::time &&
         first[-1].cells == result.history.back().cells)
    --first;
  if (first == result.history.end()) return;
  const TimeAverage average =
      result.time_average.value_or(TimeAverage{.simulated_time = result.history.back().time});
  const auto chart = [&](const std::string& title, const std::string& label, const auto& figure) {
    ChartSeries discarded{"start, discarded", {}, SeriesStyle::line, grey_series};
    ChartSeries averaged{"averaged", {}, SeriesStyle::line, 0};
    for (auto sample = first; sample != result.history.end(); ++sample) {
      const bool counts = sample->time > average.simulated_time - average.averaged_time;
      (counts ? averaged : discarded).points.push_back({sample->time, figure(*sample)});
    }
    return chart_svg({title, {"simulated time [s]"}, {label}, {discarded, averaged}});
  };
  page.heading("The flow in time");
  add_note_on_joined_rows(page, coil, result);
  page.charts({chart("Nu, from the air that leaves the core", "Nu", [](const Progress& at) { return at.nu; }),
               chart("Friction factor of the core", "f", [](const Progress& at) { return at.f_collar; }),
               chart("Swing of the wakes at the rear of the core", "mean v over the face velocity",
                     [&](const Progress& at) { return at.cross_velocity[0] / coil.mean_density_velocity; })});
  if (planes.instant.empty()) return;
  page.heading("The last instant");
  page.pictures(field_pictures(planes.instant, page.display, true));
}

void add_published_comparison(Page& page, const Case& coil, const Performance& ours) {
  Chart heat{"Nu against Re", {"Re", true}, {"Nu", true}};
  Chart friction{"f against Re", {"Re", true}, {friction_name(coil.surface), true}};
  std::vector<Row> rows;
  for (const SurfaceCorrelation* source : comparable_correlations(coil, ours.re)) {
    const PublishedFigures here = published_figures(*source, coil, ours.re);
    const double our_f = comparable_friction(*source, ours.f_collar, ours.dp_core, ours.dp_total);
    rows.push_back({source->name, here.nu, ours.nu / here.nu - 1, here.f_collar, our_f / here.f_collar - 1,
                    here.prediction.out_of_range, source->caution});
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
    page.paragraph({"This coil has no ends; the correlations are given for {} rows.", deep_coil_rows});
  page.charts({chart_svg(heat), chart_svg(friction)});
  const Column deviation{"This run", Shown::percent, "+.1f"};
  page.table({{"Correlation"}, {"Nu"}, deviation, {"f"}, deviation, {"Out of range"}, {""}}, rows);
}

}  // namespace

void add_run_details(Page& page, const SolvedCase& run, const RunPlanes& planes, const LocalData& local) {
  const Case& coil = run.resolved.coil;
  const Result& result = run.result;
  page.in(ShownIn::report);
  if (has_answer(result.status)) {
    add_note_on_joined_rows(page, coil, result);
    add_fields(page, planes.mean, result);
    add_profile(page, local);
    if (result.performance.row_nu.size() > 1) {
      page.heading("Row by row");
      page.charts({row_chart("Share of the heat", "%", result.performance.row_heat_share, 100),
                   row_chart("Nu of each row", "Nu", result.performance.row_nu, 1)});
    }
    add_published_comparison(page, coil, result.performance);
    if (result.grid_study)
      add_grid_charts(page, coil, *result.grid_study, result.transient && coil.numerics.accuracy);
  }
  add_time_history(page, planes, coil, result);
  if (!result.transient) add_convergence(page, result.history);
  page.heading("The case");
  std::vector<Facts> inputs;
  for (const auto& [name, record] : case_sections(run.resolved))
    inputs.push_back(facts_of(spoken_name(name), record));
  page.facts(inputs);
}

}  // namespace finflow
