#include "report/rating/optimum_output.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "report/page/figures.hpp"
#include "report/rating/rating_output.hpp"
#include "report/table/rows.hpp"

namespace finflow {
namespace {

Record design_figures(const DesignSpace& space, const Design& design) {
  Record row;
  for (std::size_t index = 0; index < design.values.size(); ++index)
    row.emplace_back(space.problem().variables[index].column(), design.values[index]);
  const auto figure = [&](double Rating::*member) {
    return design.rating ? Datum(*design.rating.*member) : Datum();
  };
  row.insert(row.end(), {{"objective", design.rating ? Datum(design.objective) : Datum()},
                         {"heat_rate_w", figure(&Rating::heat_rate)},
                         {"air_pressure_drop_pa", figure(&Rating::air_pressure_drop)},
                         {"fan_power_w", figure(&Rating::fan_power)}});
  return row;
}

Record design_record(const DesignSpace& space, const Design& design) {
  Record row = design_figures(space, design);
  row.emplace_back("feasible", design.feasible());
  return row;
}

// In the palette of the charts.
constexpr int optimum_colour = 1;
constexpr int first_limit_colour = 3;

Shown variable_kind(const DesignVariable& variable) { return shown_key(variable.column()).as; }

// The objective is a pure number, or the fan power.
Shown objective_kind(const DesignProblem& problem) {
  return problem.weighted ? Shown::number : Shown::fan_power;
}

std::string objective_label(const DesignProblem& problem, const Display& display) {
  return printed_label(display, problem.weighted ? "objective" : "fan power", objective_kind(problem));
}

Chart one_at_a_time_chart(const DesignSpace& space, const Exploration& found, const Display& display) {
  const DesignProblem& problem = space.problem();
  Chart chart{"One variable at a time, about the reference",
              {"variable over its reference value"},
              {objective_label(problem, display)}};
  for (std::size_t index = 0; index < problem.variables.size(); ++index) {
    ChartSeries series{problem.variables[index].name};
    for (const Design& design : found.sensitivities[index].series) {
      series.points.push_back(
          {design.values[index] / space.reference().values[index],
           space.can_trust(design) ? display.number(design.objective, objective_kind(problem)) : NAN});
    }
    chart.series.push_back(std::move(series));
  }
  return chart;
}

Chart front_chart(const DesignSpace& space, const SimulatedSearch& search, const Display& display) {
  const Exploration& found = search.found;
  const bool by_power = space.problem().trades_fan_power;
  const Shown cost = by_power ? Shown::fan_power : Shown::air_pressure_drop;
  const auto point = [&](const Design& design) {
    const Rating& rating = design.rating.value();
    return std::array{display.number(by_power ? rating.fan_power : rating.air_pressure_drop, cost),
                      display.number(rating.heat_rate, Shown::heat_rate)};
  };
  ChartSeries front{"front", {}, SeriesStyle::line_and_points};
  for (const Design& design : found.front) {
    front.points.push_back(point(design));
  }
  ChartSeries simulated{by_power ? "simulated" : "", {}, SeriesStyle::open_points, grey_series};
  for (const Trial& trial : search.trials) {
    if (const Design design = space.evaluate(trial.values); trial.point && design.rating)
      simulated.points.push_back(point(design));
  }
  return {by_power ? "The most heat for each fan power" : "The most heat for each pressure drop",
          {printed_label(display, by_power ? "fan power" : "air pressure drop", cost)},
          {printed_label(display, "heat rate", Shown::heat_rate)},
          {front,
           simulated,
           {"optimum", {point(found.search.best)}, SeriesStyle::points, optimum_colour},
           {"reference", {point(space.reference())}, SeriesStyle::open_points, optimum_colour + 1}}};
}

// One figure of each design of a map, on axes in the reader's units.
GridValues map_values(const DesignSpace& space, const DesignMap& map, const Display& display,
                      const std::function<double(const Design&)>& figure) {
  GridValues grid{map.x, map.y, {}};
  const std::vector<DesignVariable>& variables = space.problem().variables;
  for (double& value : grid.x) value = display.number(value, variable_kind(variables[map.x_variable]));
  for (double& value : grid.y) value = display.number(value, variable_kind(variables[map.y_variable]));
  for (const Design& design : map.designs) {
    grid.values.push_back(space.can_trust(design) ? figure(design) : NAN);
  }
  return grid;
}

// With a margin, so that an optimum on a bound stays in view.
ChartAxis map_axis(const DesignVariable& variable, const Display& display) {
  constexpr double margin_share = 0.025;
  const double margin = margin_share * (variable.high - variable.low);
  const Shown as = variable_kind(variable);
  return {printed_label(display, variable.name, as), false,
          std::array{display.number(variable.low - margin, as), display.number(variable.high + margin, as)}};
}

Picture map_picture(const DesignSpace& space, const Design& optimum, const DesignMap& map,
                    const Display& display) {
  const DesignProblem& problem = space.problem();
  const DesignVariable& across = problem.variables[map.x_variable];
  const DesignVariable& up = problem.variables[map.y_variable];
  const std::array best{display.number(optimum.values[map.x_variable], variable_kind(across)),
                        display.number(optimum.values[map.y_variable], variable_kind(up))};
  Chart chart{across.name + " and " + up.name, map_axis(across, display), map_axis(up, display)};
  // The requirements come first among a design's constraints.
  const std::size_t requirements =
      std::ranges::count(optimum.constraints, "", &DesignConstraint::correlation);
  for (std::size_t index = 0; index < requirements; ++index) {
    ChartSeries limit{
        optimum.constraints[index].key, {}, SeriesStyle::line, first_limit_colour + static_cast<int>(index)};
    const GridValues excess = map_values(
        space, map, display, [=](const Design& design) { return design.constraints[index].excess; });
    for (const Polyline& line : contour_lines(excess, 0)) {
      limit.points.insert(limit.points.end(), line.begin(), line.end());
      limit.points.push_back({NAN, NAN});
    }
    if (!limit.points.empty()) {
      chart.series.push_back(std::move(limit));
    }
  }
  chart.series.push_back({"optimum", {best}, SeriesStyle::points, optimum_colour});
  const auto objective = [&](const Design& design) {
    return display.number(design.objective, objective_kind(problem));
  };
  const auto worst_excess = [&](const Design& design) {
    double worst = -1;
    for (std::size_t index = 0; index < requirements; ++index)
      worst = std::max(worst, design.constraints[index].excess);
    return worst;
  };
  const auto drawn = [&](Medium medium) {
    return contour_chart_svg(chart, map_values(space, map, display, objective),
                             objective_label(problem, display), map_values(space, map, display, worst_excess),
                             medium);
  };
  return {.caption = "",
          .drawing = drawn(Medium::screen),
          .name = "map " + chart.title,
          .in_print = drawn(Medium::print)};
}

struct ComparedFigure {
  std::string name;
  Shown as;
  double reference;
  double optimum;
};

std::vector<ComparedFigure> compared_figures(const DesignSpace& space, const Design& optimum) {
  const Rating& given = space.reference().rating.value();
  const Rating& best = optimum.rating.value();
  std::vector<ComparedFigure> figures{
      {"heat rate", Shown::heat_rate, given.heat_rate, best.heat_rate},
      {"air pressure drop", Shown::air_pressure_drop, given.air_pressure_drop, best.air_pressure_drop},
      {"fan power", Shown::fan_power, given.fan_power, best.fan_power}};
  if (space.problem().weighted)
    figures.push_back({"objective", Shown::number, space.reference().objective, optimum.objective});
  return figures;
}

std::vector<KeyFigure> optimum_key_figures(const DesignSpace& space, const Design& optimum) {
  std::vector<KeyFigure> figures;
  for (const auto& [name, as, given, best] : compared_figures(space, optimum)) {
    figures.push_back({spoken_name(name),
                       {best, as},
                       NAN,
                       {"{:+.1f} on the reference", Measure{best / given - 1, Shown::percent}}});
  }
  return figures;
}

Text objective_text(const DesignProblem& problem) {
  const auto& weights = problem.weighted;
  if (!weights) return "The least fan power for the duty.";
  return {"The greatest {:6} (Q / Q0)^{:6} + {:6} (dp / dp0)^{:6}, with Q0 and dp0 of the reference coil.",
          weights->heat_weight, weights->heat_exponent, 1 - weights->heat_weight, weights->pressure_exponent};
}

void add_comparison_table(Page& page, const DesignSpace& space, const Design& optimum) {
  std::vector<Row> rows;
  const auto add = [&](const std::string& name, Shown as, const std::vector<double>& values) {
    Row& row = rows.emplace_back(1, printed_label(page.display, name, as, Typeface::plain));
    for (const double value : values) row.emplace_back("{:!}", Measure{value, as});
  };
  for (std::size_t index = 0; index < optimum.values.size(); ++index) {
    const DesignVariable& variable = space.problem().variables[index];
    add(variable.name, variable_kind(variable),
        {space.reference().values[index], optimum.values[index], variable.low, variable.high});
  }
  for (const auto& [name, as, given, best] : compared_figures(space, optimum)) add(name, as, {given, best});
  page.table({{""}, {"reference"}, {"optimum"}, {"least"}, {"most"}}, rows);
}

void add_sensitivity_table(Page& page, const DesignSpace& space, const Exploration& found) {
  std::vector<Row> rows;
  for (std::size_t index = 0; index < found.sensitivities.size(); ++index) {
    const Sensitivity& of = found.sensitivities[index];
    rows.push_back({space.problem().variables[index].name, of.heat_rate, of.pressure_drop, of.objective,
                    of.objective_swing});
  }
  const auto slope = [](const char* name) { return Column{name, Shown::number, "+.3f"}; };
  page.table({{"sensitivity to"},
              slope("heat rate"),
              slope("air dp"),
              slope("objective"),
              {"swing", Shown::number, "3"}},
             rows);
  page.note(
      "Per cent for each per cent of the variable, at the optimum. The swing is the objective's from bound "
      "to\n"
      "bound, about the reference coil and as a share of its objective.");
}

void add_maps(Page& page, const DesignSpace& space, const Exploration& found) {
  page.heading("Maps");
  page.paragraph(
      "The other variables stay at the optimum. Hatched designs are infeasible. Those with a colour miss a "
      "requirement, and a line marks where it is just met. Those without one cannot be built, or leave the "
      "correlation's range.");
  std::vector<Picture> pictures;
  for (const DesignMap& map : found.maps)
    pictures.push_back(map_picture(space, found.search.best, map, page.display));
  page.pictures(pictures);
}

std::vector<Record> front_records(const DesignSpace& space, const Exploration& found) {
  std::vector<Record> rows;
  for (const Design& design : found.front) rows.push_back(design_figures(space, design));
  return rows;
}

std::vector<Record> map_records(const DesignSpace& space, const Exploration& found) {
  const std::vector<DesignVariable>& variables = space.problem().variables;
  std::vector<Record> rows;
  for (const DesignMap& map : found.maps) {
    for (const Design& design : map.designs) {
      rows.push_back({{"x_variable", variables[map.x_variable].column()},
                      {"y_variable", variables[map.y_variable].column()}});
      update_row(rows.back(), design_record(space, design));
    }
  }
  return rows;
}

Json exploration_json(const DesignSpace& space, const Exploration& found) {
  const Design& best = found.search.best;
  Json json{{"format_version", rating_format_version},
            {"status", found.optimum     ? "converged"
                       : best.feasible() ? "not_converged"
                                         : "infeasible"},
            {"objective", space.problem().weighted ? "weighted" : "fan_power"},
            {"evaluations", found.search.evaluations},
            {"reference", json_of(design_record(space, space.reference()))}};
  if (!found.optimum) {
    store_reason(json, found.reason_for_no_optimum());
    return json;
  }
  json["optimum"] = json_of(design_record(space, best));
  json["active_constraints"] = Json::array();
  for (const Diagnostic& active : found.active_constraints)
    json["active_constraints"].push_back(sentence(active));
  json["active_constraint_diagnostics"] = json_of(Datum(found.active_constraints));
  for (std::size_t index = 0; index < best.values.size(); ++index) {
    const Sensitivity& sensitivity = found.sensitivities[index];
    json["sensitivities"].push_back({{"variable", space.problem().variables[index].column()},
                                     {"heat_rate", sensitivity.heat_rate},
                                     {"air_pressure_drop", sensitivity.pressure_drop},
                                     {"objective", sensitivity.objective},
                                     {"objective_swing", sensitivity.objective_swing}});
  }
  json["front"] = Json::array();
  for (const Record& row : front_records(space, found)) json["front"].push_back(json_of(row));
  json["rating"] = rating_json(*found.optimum);
  return json;
}

}  // namespace

Json optimum_json(const DesignProblem& problem, const SimulatedSearch& search) {
  Json json = search.space ? exploration_json(*search.space, search.found)
                           : Json{{"format_version", rating_format_version}};
  if (search.failure || !search.trials.empty()) store_simulated_search(json, problem, search);
  return json;
}

std::map<std::string, std::vector<Record>> optimum_tables(const DesignProblem& problem,
                                                          const SimulatedSearch& search) {
  std::map<std::string, std::vector<Record>> tables;
  if (search.space)
    tables = {{"front", front_records(*search.space, search.found)},
              {"maps", map_records(*search.space, search.found)}};
  if (!search.trials.empty()) tables["simulations"] = trial_records(problem, search);
  return tables;
}

void write_optimum(const std::filesystem::path& folder, const DesignProblem& problem,
                   const SimulatedSearch& search, const Page& page) {
  StagedFiles staged;
  staged.add_main(folder / "optimum.json", json_text(optimum_json(problem, search)));
  for (const auto& [name, rows] : optimum_tables(problem, search))
    stage_csv(staged, folder / (name + ".csv"), rows, page.display);
  staged.add(folder / "report.html", html_text(page));
  stage_figures(staged, folder / "figures", page);
  staged.publish();
}

void write_trials(const std::filesystem::path& folder, const DesignProblem& problem,
                  const SimulatedSearch& search, const Display& display) {
  StagedFiles staged;
  stage_csv(staged, folder / "simulations.csv", trial_records(problem, search), display);
  staged.publish();
}

Page optimum_page(const PageOpening& opening, const DesignProblem& problem, const SimulatedSearch& search) {
  Page page = opening.page("Optimisation report", objective_text(problem));
  const Exploration& found = search.found;
  if (!search.space || !found.optimum) {
    page.failure("NO OPTIMUM:", {"{}.", search.failure ? *search.failure : found.reason_for_no_optimum()});
    for (const Diagnostic& advice : search.advice) page.paragraph(advice);
    return page;
  }
  const DesignSpace& space = *search.space;
  if (!search.trials.empty() && !search.is_confirmed())
    page.failure("NOT CONFIRMED:", "the figures are by the surrogate, and no run has borne them out.");
  const Rating& rating = found.optimum->rating;
  page.in(ShownIn::summary).paragraph(page.subtitle);
  page.in(ShownIn::report).key_figures(optimum_key_figures(space, found.search.best));
  page.warnings(rating.warnings);
  page.note({"Heat transfer is by {}, and friction by {}. The reference is the coil as it was given.",
             rating.heat_correlation, rating.friction_correlation});

  add_comparison_table(page.in(ShownIn::both), space, found.search.best);
  if (!found.active_constraints.empty()) page.paragraph({"Held by: {/, }.", found.active_constraints});
  if (!search.trials.empty()) add_simulated_search(page, search);
  page.heading("Sensitivities");
  add_sensitivity_table(page, space, found);

  add_figures(page.in(ShownIn::report),
              {one_at_a_time_chart(space, found, page.display), front_chart(space, search, page.display)});
  if (!found.maps.empty()) add_maps(page, space, found);
  page.in(ShownIn::summary).heading("The optimum");
  add_rating_summary(page, *found.optimum);
  return page;
}

}  // namespace finflow
