#include "report/rating/design_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numbers>

#include "report/drawing/chart.hpp"
#include "report/page/html.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

// The unit that an engineer reads a variable in.
struct ReadersUnit {
  std::string label;
  double per_si = 1;
};

ReadersUnit readers_unit(const DesignVariable& variable, const Display& display) {
  if (variable.quantity == Quantity::angle) return {variable.name + " [deg]", 180 / std::numbers::pi};
  const Shown as = shown_key(variable.column()).as;
  return {display.label(variable.name, as), display.number(1, as)};
}

// The objective is a pure number, or the fan power.
Shown objective_kind(const DesignProblem& problem) {
  return problem.weighted ? Shown::number : Shown::fan_power;
}

std::string objective_label(const DesignProblem& problem, const Display& display) {
  return printed_label(display, problem.weighted ? "objective" : "fan power", objective_kind(problem));
}

std::string one_at_a_time_chart(const DesignSpace& space, const Exploration& found, const Display& display) {
  const DesignProblem& problem = space.problem();
  Chart chart{"One variable at a time, about the reference",
              {"variable over its reference value"},
              {objective_label(problem, display)}};
  for (std::size_t index = 0; index < problem.variables.size(); ++index) {
    ChartSeries series{problem.variables[index].name};
    for (const Design& design : found.sensitivities[index].series) {
      series.points.push_back({design.values[index] / space.reference().values[index],
                               space.can_trust(design)
                                   ? display.number(design.objective, objective_kind(problem))
                                   : std::nan("")});
    }
    chart.series.push_back(std::move(series));
  }
  return chart_svg(chart);
}

std::string front_chart(const DesignSpace& space, const Exploration& found, const Display& display) {
  const auto point = [&](const Design& design) {
    return std::array{display.number(design.rating.value().air_pressure_drop, Shown::air_pressure_drop),
                      display.number(design.rating.value().heat_rate, Shown::heat_rate)};
  };
  ChartSeries front{"front", {}, SeriesStyle::line_and_points};
  for (const Design& design : found.front) {
    front.points.push_back(point(design));
  }
  return chart_svg({"The most heat for each pressure drop",
                    {printed_label(display, "air pressure drop", Shown::air_pressure_drop)},
                    {printed_label(display, "heat rate", Shown::heat_rate)},
                    {front,
                     {"optimum", {point(found.search.best)}, SeriesStyle::points},
                     {"reference", {point(space.reference())}, SeriesStyle::open_points}}});
}

// One figure of each design of a map, on axes in the reader's units.
GridValues map_values(const DesignSpace& space, const DesignMap& map, const Display& display,
                      const std::function<double(const Design&)>& figure) {
  GridValues grid{map.x, map.y, {}};
  for (double& value : grid.x) {
    value *= readers_unit(space.problem().variables[map.x_variable], display).per_si;
  }
  for (double& value : grid.y) {
    value *= readers_unit(space.problem().variables[map.y_variable], display).per_si;
  }
  for (const Design& design : map.designs) {
    grid.values.push_back(space.can_trust(design) ? figure(design) : std::nan(""));
  }
  return grid;
}

// With a margin, so that an optimum on a bound stays in view.
ChartAxis map_axis(const DesignVariable& variable, const Display& display) {
  const ReadersUnit unit = readers_unit(variable, display);
  const double margin = 0.025 * (variable.high - variable.low);
  return {unit.label, false,
          std::array{(variable.low - margin) * unit.per_si, (variable.high + margin) * unit.per_si}};
}

std::string map_chart(const DesignSpace& space, const Design& optimum, const DesignMap& map,
                      const Display& display) {
  const DesignProblem& problem = space.problem();
  const DesignVariable& across = problem.variables[map.x_variable];
  const DesignVariable& up = problem.variables[map.y_variable];
  const std::array best{optimum.values[map.x_variable] * readers_unit(across, display).per_si,
                        optimum.values[map.y_variable] * readers_unit(up, display).per_si};
  Chart chart{across.name + " and " + up.name, map_axis(across, display), map_axis(up, display)};
  // The requirements come first among a design's constraints.
  const std::size_t requirements =
      shortfalls(problem.wanted, problem.reference, optimum.rating.value()).size();
  for (std::size_t index = 0; index < requirements; ++index) {
    ChartSeries limit{optimum.constraints[index].name, {}, SeriesStyle::line, static_cast<int>(index) + 3};
    const GridValues excess = map_values(
        space, map, display, [=](const Design& design) { return design.constraints[index].excess; });
    for (const Polyline& line : contour_lines(excess, 0)) {
      limit.points.insert(limit.points.end(), line.begin(), line.end());
      limit.points.push_back({std::nan(""), std::nan("")});
    }
    if (!limit.points.empty()) {
      chart.series.push_back(std::move(limit));
    }
  }
  chart.series.push_back({"optimum", {best}, SeriesStyle::points, 1});
  const auto objective = [&](const Design& design) {
    return display.number(design.objective, objective_kind(problem));
  };
  const auto worst_excess = [&](const Design& design) {
    double worst = -1;
    for (std::size_t index = 0; index < requirements; ++index)
      worst = std::max(worst, design.constraints[index].excess);
    return worst;
  };
  return contour_chart_svg(chart, map_values(space, map, display, objective),
                           objective_label(problem, display), map_values(space, map, display, worst_excess));
}

std::vector<KeyFigure> optimum_figures(const DesignSpace& space, const Design& optimum,
                                       const Display& display) {
  const auto figure = [&](const char* name, double value, double reference, Shown as) {
    return key_figure(display, name, value, as, NAN,
                      signed_percent(value / reference - 1) + " on the reference");
  };
  const Rating& best = optimum.rating.value();
  const Rating& given = space.reference().rating.value();
  std::vector<KeyFigure> figures{
      figure("Heat rate", best.heat_rate, given.heat_rate, Shown::heat_rate),
      figure("Air pressure drop", best.air_pressure_drop, given.air_pressure_drop, Shown::air_pressure_drop),
      figure("Fan power", best.fan_power, given.fan_power, Shown::fan_power)};
  if (space.problem().weighted)
    figures.push_back(figure("Objective", optimum.objective, space.reference().objective, Shown::number));
  return figures;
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

TextTable comparison_table(const DesignSpace& space, const Exploration& found, const Display& display) {
  const Design& reference = space.reference();
  const Design& optimum = found.search.best;
  TextTable table{{"", "reference", "optimum", "least", "most"}};
  for (std::size_t index = 0; index < optimum.values.size(); ++index) {
    const DesignVariable& variable = space.problem().variables[index];
    const ReadersUnit unit = readers_unit(variable, display);
    std::vector<std::string>& row = table.emplace_back(1, unit.label);
    for (const double value : {reference.values[index], optimum.values[index], variable.low, variable.high}) {
      row.push_back(readable_number(value * unit.per_si));
    }
  }
  const auto add = [&](const char* name, double Rating::*figure, Shown as) {
    table.push_back({display.label(name, as), display.figure(reference.rating.value().*figure, as),
                     display.figure(optimum.rating.value().*figure, as)});
  };
  add("heat rate", &Rating::heat_rate, Shown::heat_rate);
  add("air pressure drop", &Rating::air_pressure_drop, Shown::air_pressure_drop);
  add("fan power", &Rating::fan_power, Shown::fan_power);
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

std::string design_report(const std::string& title, const DesignSpace& space, const Exploration& found,
                          const Display& display) {
  const Design& optimum = found.search.best;
  const Rating& rating = optimum.rating.value();
  HtmlPage page("Optimisation report", title, objective_text(space.problem()));
  const auto add_table = [&](TextTable table) {
    for (std::vector<std::string>& row : table) row.front() = spoken_name(row.front());
    page.table(table.front(), {table.begin() + 1, table.end()});
  };
  page.key_figures(optimum_figures(space, optimum, display));
  page.warnings(rating.warnings, display);
  page.note(
      fmt::format("Heat transfer is by {}, and friction by {}. The reference is the coil as it was given.",
                  rating.heat_correlation, rating.friction_correlation));
  add_table(comparison_table(space, found, display));
  if (const std::vector<std::string> active = active_constraints(space, optimum); !active.empty()) {
    page.paragraph(fmt::format("Held by: {}.", fmt::join(active, ", ")));
  }

  page.heading("Sensitivities and the front");
  add_table(sensitivity_table(space, found));
  page.note(sensitivity_legend);
  page.figures({one_at_a_time_chart(space, found, display), front_chart(space, found, display)});

  if (!found.maps.empty()) {
    page.heading("Maps");
    page.paragraph(
        "The other variables stay at the optimum. Hatched designs are infeasible. Those with a colour miss a "
        "requirement, and a line marks where it is just met. Those without one cannot be built, or leave the "
        "correlation's range.");
    std::vector<std::string> charts;
    for (const DesignMap& map : found.maps) {
      charts.push_back(map_chart(space, optimum, map, display));
    }
    page.figures(charts);
  }
  return page.text();
}

}  // namespace finflow
