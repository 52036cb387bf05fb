#include "rating/optimise/design_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numbers>

#include "postproc/report/chart.hpp"
#include "postproc/report/html.hpp"

namespace finflow {
namespace {

// The unit that an engineer reads a variable in.
struct ReadersUnit {
  std::string label;
  double per_si = 1;
};

ReadersUnit readers_unit(const DesignVariable& variable) {
  switch (variable.quantity) {
    case Quantity::length:
      return {variable.name + " [mm]", 1e3};
    case Quantity::angle:
      return {variable.name + " [deg]", 180 / std::numbers::pi};
    case Quantity::velocity:
      return {variable.name + " [m/s]"};
    case Quantity::mass_flow:
      return {variable.name + " [kg/s]"};
    default:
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
      series.points.push_back({design.values[index] / space.reference().values[index],
                               space.can_trust(design) ? design.objective : std::nan("")});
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

// One figure of each design of a map, on axes in the reader's units.
GridValues map_values(const DesignSpace& space, const DesignMap& map,
                      const std::function<double(const Design&)>& figure) {
  GridValues grid{map.x, map.y, {}};
  for (double& value : grid.x) {
    value *= readers_unit(space.problem().variables[map.x_variable]).per_si;
  }
  for (double& value : grid.y) {
    value *= readers_unit(space.problem().variables[map.y_variable]).per_si;
  }
  for (const Design& design : map.designs) {
    grid.values.push_back(space.can_trust(design) ? figure(design) : std::nan(""));
  }
  return grid;
}

// With a margin, so that an optimum on a bound stays in view.
ChartAxis map_axis(const DesignVariable& variable) {
  const ReadersUnit unit = readers_unit(variable);
  const double margin = 0.025 * (variable.high - variable.low);
  return {unit.label, false,
          std::array{(variable.low - margin) * unit.per_si, (variable.high + margin) * unit.per_si}};
}

std::string map_chart(const DesignSpace& space, const Design& optimum, const DesignMap& map) {
  const DesignProblem& problem = space.problem();
  const DesignVariable& across = problem.variables[map.x_variable];
  const DesignVariable& up = problem.variables[map.y_variable];
  const std::array best{optimum.values[map.x_variable] * readers_unit(across).per_si,
                        optimum.values[map.y_variable] * readers_unit(up).per_si};
  Chart chart{across.name + " and " + up.name, map_axis(across), map_axis(up)};
  // The requirements come first among a design's constraints.
  const std::size_t requirements =
      shortfalls(problem.wanted, problem.reference, optimum.rating.value()).size();
  for (std::size_t index = 0; index < requirements; ++index) {
    ChartSeries limit{optimum.constraints[index].name, {}, SeriesStyle::line, static_cast<int>(index) + 3};
    const GridValues excess =
        map_values(space, map, [=](const Design& design) { return design.constraints[index].excess; });
    for (const Polyline& line : contour_lines(excess, 0)) {
      limit.points.insert(limit.points.end(), line.begin(), line.end());
      limit.points.push_back({std::nan(""), std::nan("")});
    }
    if (!limit.points.empty()) {
      chart.series.push_back(std::move(limit));
    }
  }
  chart.series.push_back({"optimum", {best}, SeriesStyle::points, 1});
  return contour_chart_svg(chart, map_values(space, map, &Design::objective), objective_label(problem));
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
        "The other variables stay at the optimum. Lines mark where a requirement is just met. Blank designs "
        "cannot be built, or leave the correlation's range.");
    std::vector<std::string> charts;
    for (const DesignMap& map : found.maps) {
      charts.push_back(map_chart(space, optimum, map));
    }
    page.figures(charts);
  }
  return page.text();
}

}  // namespace finflow
