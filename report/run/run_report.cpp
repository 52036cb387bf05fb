#include "report/run/run_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "mesh/surface/areas.hpp"

#include <algorithm>
#include "report/drawing/chart.hpp"
#include "report/page/html.hpp"
#include "report/run/field_pictures.hpp"
#include "report/run/time_report.hpp"
#include "correlations/evidence.hpp"
#include "report/text/text.hpp"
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

bool has_round_tubes(const Case& coil) { return coil.surface.tube_shape == mesh::TubeShape::round; }

std::string friction_name(const Case& coil) { return has_round_tubes(coil) ? "f (collar)" : "f (Darcy)"; }

// The relative error bars of all that is in proportion to Nu, and to f. NaN if there are none.
std::array<double, 2> relative_errors(const Result& result) {
  const Performance& figures = result.performance;
  if (const auto& study = result.grid_study)
    return {study->nu.uncertainty / figures.nu, study->f_collar.uncertainty / figures.f_collar};
  if (const auto& average = result.time_average)
    return {average->nu_uncertainty / figures.nu, average->f_collar_uncertainty / figures.f_collar};
  if (const auto& swing = result.amplitudes)
    return {swing->nu / figures.nu, swing->f_collar / figures.f_collar};
  return {NAN, NAN};
}

void add_key_figures(HtmlPage& page, const Display& display, const Case& coil, const Result& result) {
  const Performance& figures = result.performance;
  const auto [of_heat, of_friction] = relative_errors(result);
  const auto figure = [&](const char* name, double value, Shown as, double share, const std::string& note) {
    return key_figure(display, name, value, as, std::abs(share * value), note);
  };
  page.key_figures(
      {figure("Colburn factor j", figures.j, Shown::number, of_heat, "at Re " + readable_number(figures.re)),
       figure("Fanning factor f", figures.f_fanning, Shown::number, of_friction, "of the core"),
       figure("Coefficient h", figures.h, Shown::heat_transfer_coefficient, of_heat,
              "Nu " + readable_number(figures.nu)),
       figure("Pressure drop", figures.dp_total, Shown::air_pressure_drop, of_friction,
              coil.surface.periodic ? "over one period" : "with entrance and exit losses")});
}

std::string meaning_of_error_bars(const Case& coil, const Result& result) {
  const std::string bars =
      result.grid_study ? "The error bars cover the grid, and not the physical model."
      : result.time_average
          ? "The figures are time means, ± their 95 % uncertainty. The error of the grid was not estimated."
      : result.amplitudes ? "The figures are means, ± the amplitude of the unsteady flow."
                          : "The error of the grid was not estimated, so there are no error bars.";
  return is_like_air(coil.fluid) ? bars + " Validation: " + sentence(validation_finding(coil.surface)) + "." : bars;
}

std::vector<Facts> result_facts(const Display& display, const Case& coil, const Performance& figures) {
  const auto shown = [&](double value, Shown as = Shown::number) {
    return printed_value(display, value, as);
  };
  Facts heat{"Heat transfer",
             {{"Nusselt number", shown(figures.nu)},
              {"Overall coefficient U", shown(figures.overall_coefficient, Shown::heat_transfer_coefficient)},
              {"Heat per face area", shown(std::abs(figures.heat_per_face_area), Shown::heat_flux)},
              {"Effectiveness", shown(figures.effectiveness)},
              {"Outlet temperature", shown(figures.outlet_temperature, Shown::temperature)},
              {"Fin efficiency by formula", shown(figures.fin_efficiency_schmidt)},
              {"Fin efficiency, computed", shown(figures.fin_efficiency_field)}}};
  Facts flow{"Air flow",
             {{"Reynolds number", shown(figures.re)},
              {has_round_tubes(coil) ? "Collar diameter" : "Hydraulic diameter",
               shown(mesh::reference_length(coil.surface), Shown::small_length)},
              {"Velocity between the tubes",
               shown(coil.mean_density_velocity / mesh::surface_areas(coil.surface).sigma(), Shown::air_velocity)},
              {"Pressure drop of the core", shown(figures.dp_core, Shown::air_pressure_drop)},
              {"Friction factor " + friction_name(coil), shown(figures.f_collar)},
              {"Mass imbalance", readable_number(figures.mass_imbalance, 2)},
              {"Energy imbalance", readable_number(figures.energy_imbalance, 2)}}};
  if (coil.numerics.variable_properties)
    flow.rows.insert(flow.rows.begin() + 4,
                     {"Of that, acceleration", shown(figures.dp_acceleration, Shown::air_pressure_drop)});
  return {heat, flow};
}

void add_grid_study(HtmlPage& page, const Case& coil, const GridStudy& study, bool accuracy_missed) {
  const std::optional<double> accuracy = coil.numerics.accuracy;
  std::vector<std::string> charts;
  std::vector<std::string> header{""};
  std::vector<std::vector<std::string>> rows;
  for (const auto cells : study.cells) header.push_back(fmt::format("{} cells", cells));
  header.insert(header.end(), {"Extrapolated", "Error bar"});
  if (!accuracy) header.emplace_back("Observed order");
  for (const auto& [name, error] :
       {std::pair{std::string("Nu"), &study.nu}, {friction_name(coil), &study.f_collar}}) {
    ChartSeries grids{"the grids, and the error bar of the finest", {}, SeriesStyle::line_and_points};
    std::vector<std::string>& row = rows.emplace_back(1, name);
    for (std::size_t n = 0; n < study.cells.size(); ++n) {
      grids.points.push_back({std::cbrt(1.0 * study.cells.back() / study.cells[n]), error->values[n]});
      grids.errors.push_back(n + 1 == study.cells.size() ? error->uncertainty : NAN);
      row.push_back(readable_number(error->values[n], 5));
    }
    row.insert(row.end(), {readable_number(error->extrapolated, 5), readable_number(error->uncertainty, 2)});
    if (!accuracy) {
      row.push_back((error->observed_order ? readable_number(*error->observed_order, 3) : "none") +
                    (error->asymptotic ? "" : ", not asymptotic"));
    }
    charts.push_back(
        chart_svg({name + " against the cell size",
                   {"cell size, over that of the finest grid"},
                   {name},
                   {grids, {"extrapolated", {{0, error->extrapolated}}, SeriesStyle::open_points}}}));
  }
  page.heading("Grid study");
  if (accuracy)
    page.paragraph(
        fmt::format("The accuracy of {:g} % was {}.", 100 * *accuracy, accuracy_missed ? "not met" : "met"));
  page.figures(charts);
  page.table(header, rows);
}

void add_fields(HtmlPage& page, const RunReport& report, const Result& result) {
  if (report.planes.empty()) return;
  page.heading("Flow and temperatures");
  page.paragraph(fmt::format(
      "Air flows from left to right, and distances are from the start of the first row. The local "
      "coefficient is "
      "based on the bulk air temperature at that distance; its colour scale leaves out the peaks at leading "
      "edges. "
      "Sections across the fins may be stretched in height.{}{}",
      report.planes.size() > 1 ? " The first and the last rows are shown." : "",
      result.time_average                 ? " The fields are time means."
      : result.status == Status::unsteady ? " The flow is unsteady, and this is its last iterate."
                                          : ""));
  page.pictures(field_pictures(report.planes, report.display));
}

void add_failure(HtmlPage& page, const Result& result) {
  const char* title =
      result.status == Status::unsteady && result.time_average ? "The time means did not settle."
      : result.status == Status::unsteady                      ? "The flow is unsteady, and did not settle."
      : result.status == Status::diverged                      ? "The run diverged, so there is no result."
      : result.status == Status::interrupted ? "The run was interrupted, so there is no result yet."
                                             : "The run did not converge, so there is no result.";
  page.failure(title, result.advice.empty() ? "" : "Advice: " + sentence(result.advice.front()));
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
  Chart friction{"f against Re", {"Re", true}, {friction_name(coil), true}};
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
  page.table({"Correlation", "Nu", "This run", "f", "This run", "Out of range", ""}, rows);
}

}  // namespace

std::string run_report_html(const RunReport& report, const Case& coil, const Result& result) {
  const Display& display = report.display;
  HtmlPage page("Simulation report", report.title,
                surface_description(coil.surface) + ", at a face velocity of " +
                    printed_value(display, inlet_velocity(coil), Shown::air_velocity));
  const bool answered = result.status == Status::converged || result.status == Status::unsteady;
  if (result.status != Status::converged) add_failure(page, result);
  if (answered) add_key_figures(page, display, coil, result);
  std::vector<std::string> warnings = result.warnings;
  if (answered && result.performance.outlet_backflow > notable_backflow &&
      std::ranges::count(warnings, open_wake_warning) == 0)
    warnings.emplace_back(open_wake_warning);
  page.warnings(warnings, display);
  if (answered) {
    page.note(meaning_of_error_bars(coil, result));
    std::vector<Facts> facts = result_facts(display, coil, result.performance);
    facts.push_back(report.cost);
    page.facts(facts);
    add_fields(page, report, result);
    if (result.performance.row_nu.size() > 1) {
      page.heading("Row by row");
      page.figures({row_chart("Share of the heat", "%", result.performance.row_heat_share, 100),
                    row_chart("Nu of each row", "Nu", result.performance.row_nu, 1)});
    }
    add_published_comparison(page, coil, result.performance);
    if (result.grid_study) add_grid_study(page, coil, *result.grid_study, result.accuracy_missed);
  }
  add_time_history(page, report, coil, result);
  if (!coil.numerics.transient) add_convergence(page, result.history);
  page.heading("The case");
  page.facts(report.inputs);
  return page.text();
}

}  // namespace finflow
