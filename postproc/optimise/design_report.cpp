#include "postproc/optimise/design_report.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "postproc/report/chart.hpp"
#include "postproc/report/html.hpp"

namespace finflow::postproc {
namespace {

// The unit that an engineer reads a variable in.
struct ReadersUnit {
  std::string label;
  double per_si = 1;
};

ReadersUnit readers_unit(const DesignVariable& variable) {
  switch (variable.kind) {
    case VariableKind::length:
      return {variable.name + " [mm]", 1e3};
    case VariableKind::angle:
      return {variable.name + " [deg]", 180 / std::numbers::pi};
    case VariableKind::velocity:
      return {variable.name + " [m/s]"};
    case VariableKind::mass_flow:
      return {variable.name + " [kg/s]"};
    case VariableKind::count:
      break;
  }
  return {variable.name};
}

std::string objective_label(const DesignProblem& problem) {
  return problem.weighted ? "objective" : "fan power [W]";
}

std::string one_at_a_time_chart(const DesignSpace& space, const Exploration& found) {
  const DesignProblem& problem = space.problem();
  Chart chart{"One variable at a time, about the reference",
              {"variable over its reference value"},
              {objective_label(problem)}};
  for (std::size_t index = 0; index < problem.variables.size(); ++index) {
    ChartSeries series{problem.variables[index].name};
    for (const Design& design : found.sensitivities[index].series) {
      const bool trusted = design.rating && (design.rating->in_range || problem.allow_extrapolation);
      series.points.push_back({design.values[index] / space.reference().values[index],
                               trusted ? design.objective : std::nan("")});
    }
    chart.series.push_back(std::move(series));
  }
  return chart_svg(chart);
}

std::string front_chart(const DesignSpace& space, const Exploration& found) {
  const auto point = [](const Design& design) {
    return std::array{design.rating.value().air_pressure_drop, design.rating.value().heat_rate / 1e3};
  };
  ChartSeries front{"front", {}, SeriesStyle::line_and_points};
  for (const Design& design : found.front) {
    front.points.push_back(point(design));
  }
  return chart_svg({"The most heat for each pressure drop",
                    {"air pressure drop [Pa]"},
                    {"heat rate [kW]"},
                    {front,
                     {"optimum", {point(found.search.best)}, SeriesStyle::points},
                     {"reference", {point(space.reference())}, SeriesStyle::open_points}}});
}

std::string map_chart(const DesignSpace& space, const Design& optimum, const DesignMap& map) {
  const DesignVariable& across = space.problem().variables[map.x_variable];
  const DesignVariable& up = space.problem().variables[map.y_variable];
  const ReadersUnit x = readers_unit(across);
  const ReadersUnit y = readers_unit(up);
  GridValues grid{map.x, map.y, {}};
  for (double& value : grid.x) {
    value *= x.per_si;
  }
  for (double& value : grid.y) {
    value *= y.per_si;
  }
  for (const Design& design : map.designs) {
    grid.values.push_back(design.feasible() ? design.objective : std::nan(""));
  }
  const ChartSeries best{
      "optimum",
      {{optimum.values[map.x_variable] * x.per_si, optimum.values[map.y_variable] * y.per_si}},
      SeriesStyle::points,
      1};
  return contour_chart_svg({across.name + " and " + up.name, {x.label}, {y.label}, {best}}, grid,
                           objective_label(space.problem()));
}

}  // namespace

std::string objective_text(const DesignProblem& problem) {
  if (const auto& weights = problem.weighted) {
    return fmt::format(
        "The greatest {:g} (Q / Q0)^{:g} + {:g} (dp / dp0)^{:g}, with Q0 and dp0 of the reference coil.",
        weights->heat_weight, weights->heat_exponent, 1 - weights->heat_weight, weights->pressure_exponent);
  }
  return "The least fan power for the duty.";
}

TextTable comparison_table(const DesignSpace& space, const Exploration& found) {
  const Design& reference = space.reference();
  const Design& optimum = found.search.best;
  TextTable table{{"", "reference", "optimum", "least", "most"}};
  for (std::size_t index = 0; index < optimum.values.size(); ++index) {
    const DesignVariable& variable = space.problem().variables[index];
    const ReadersUnit unit = readers_unit(variable);
    std::vector<std::string>& row = table.emplace_back(1, unit.label);
    for (const double value : {reference.values[index], optimum.values[index], variable.low, variable.high}) {
      row.push_back(readable_number(value * unit.per_si));
    }
  }
  const auto add = [&](const char* label, double Rating::*figure) {
    table.push_back({label, readable_number(reference.rating.value().*figure),
                     readable_number(optimum.rating.value().*figure)});
  };
  add("heat rate [W]", &Rating::heat_rate);
  add("air pressure drop [Pa]", &Rating::air_pressure_drop);
  add("fan power [W]", &Rating::fan_power);
  if (space.problem().weighted) {
    table.push_back({"objective", readable_number(reference.objective), readable_number(optimum.objective)});
  }
  return table;
}

TextTable sensitivity_table(const DesignSpace& space, const Exploration& found) {
  const auto signed_text = [](double value) {
    return std::isfinite(value) ? fmt::format("{:+.3f}", value) : "-";
  };
  TextTable table{{"sensitivity to", "heat rate", "air dp", "objective", "swing"}};
  for (std::size_t index = 0; index < found.sensitivities.size(); ++index) {
    const Sensitivity& of = found.sensitivities[index];
    table.push_back({space.problem().variables[index].name, signed_text(of.heat_rate),
                     signed_text(of.pressure_drop), signed_text(of.objective),
                     readable_number(of.objective_swing, 3)});
  }
  return table;
}

std::string design_report(const DesignSpace& space, const Exploration& found) {
  const Design& optimum = found.search.best;
  const Rating& rating = optimum.rating.value();
  HtmlPage page("Optimum coil");
  const auto add_table = [&](const TextTable& table) {
    page.table(table.front(), {table.begin() + 1, table.end()});
  };
  page.paragraph(fmt::format("{} Heat transfer by {}, friction by {}.", objective_text(space.problem()),
                             rating.heat_correlation, rating.friction_correlation));
  page.warnings(rating.warnings);
  add_table(comparison_table(space, found));
  if (const std::vector<std::string> active = active_constraints(space, optimum); !active.empty()) {
    page.paragraph(fmt::format("Held by: {}.", fmt::join(active, ", ")));
  }

  page.heading("Sensitivities and the front");
  add_table(sensitivity_table(space, found));
  page.paragraph(sensitivity_legend);
  page.figures({one_at_a_time_chart(space, found), front_chart(space, found)});

  if (!found.maps.empty()) {
    page.heading("Maps");
    page.paragraph(
        "The other variables stay at the optimum. Blank designs break a constraint or leave the "
        "correlation's range.");
    std::vector<std::string> charts;
    for (const DesignMap& map : found.maps) {
      charts.push_back(map_chart(space, optimum, map));
    }
    page.figures(charts);
  }
  return page.text();
}

}  // namespace finflow::postproc
