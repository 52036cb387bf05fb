#include "report/rating/optimum_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "report/rating/rating_output.hpp"
#include "report/run/result_json.hpp"
#include "report/table/tables.hpp"
#include "base/io/atomic_file.hpp"
#include "report/rating/design_report.hpp"

namespace finflow {
namespace {

using nlohmann::ordered_json;

ordered_json design_json(const DesignSpace& space, const Design& design) {
  ordered_json json;
  for (std::size_t index = 0; index < design.values.size(); ++index) {
    json[space.problem().variables[index].column()] = design.values[index];
  }
  const auto figure = [&](double Rating::*member) {
    return design.rating ? ordered_json(*design.rating.*member) : ordered_json();
  };
  json.update({{"objective", design.rating ? ordered_json(design.objective) : ordered_json()},
               {"heat_rate_w", figure(&Rating::heat_rate)},
               {"air_pressure_drop_pa", figure(&Rating::air_pressure_drop)},
               {"fan_power_w", figure(&Rating::fan_power)},
               {"feasible", design.feasible()}});
  return json;
}

std::vector<ordered_json> front_rows(const DesignSpace& space, const Exploration& found) {
  std::vector<ordered_json> rows;
  for (const Design& design : found.front) {
    rows.push_back(design_json(space, design));
    rows.back().erase("feasible");
  }
  return rows;
}

std::vector<ordered_json> map_rows(const DesignSpace& space, const Exploration& found) {
  const std::vector<DesignVariable>& variables = space.problem().variables;
  std::vector<ordered_json> rows;
  for (const DesignMap& map : found.maps) {
    for (const Design& design : map.designs) {
      rows.push_back({{"x_variable", variables[map.x_variable].column()},
                      {"y_variable", variables[map.y_variable].column()}});
      rows.back().update(design_json(space, design));
    }
  }
  return rows;
}

std::string failure_reason(const Exploration& found) {
  if (found.search.best.feasible()) {
    return "the search ran out of steps before it settled; narrow the bounds";
  }
  return fmt::format("no design within the bounds meets every constraint; the nearest has {}",
                     fmt::join(found.search.best.faults, "; "));
}

}  // namespace

ordered_json optimum_json(const DesignSpace& space, const Exploration& found) {
  const Design& best = found.search.best;
  ordered_json json{{"format_version", rating_format_version},
                    {"status", found.has_optimum() ? "converged"
                               : best.feasible()   ? "not_converged"
                                                   : "infeasible"},
                    {"objective", space.problem().weighted ? "weighted" : "fan_power"},
                    {"evaluations", found.search.evaluations},
                    {"reference", design_json(space, space.reference())}};
  if (!found.has_optimum()) {
    json["reason"] = failure_reason(found);
    return json;
  }
  json["optimum"] = design_json(space, best);
  json["active_constraints"] = active_constraints(space, best);
  for (std::size_t index = 0; index < best.values.size(); ++index) {
    const Sensitivity& sensitivity = found.sensitivities[index];
    json["sensitivities"].push_back({{"variable", space.problem().variables[index].column()},
                                     {"heat_rate", sensitivity.heat_rate},
                                     {"air_pressure_drop", sensitivity.pressure_drop},
                                     {"objective", sensitivity.objective},
                                     {"objective_swing", sensitivity.objective_swing}});
  }
  json["front"] = front_rows(space, found);
  json["rating"] = rating_json(space.case_of(best.values), best.rating.value());
  return json;
}

std::string optimum_summary(const DesignSpace& space, const Exploration& found, const Display& display) {
  if (!found.has_optimum()) {
    return "NO OPTIMUM: " + display.restated(failure_reason(found)) + ".\n";
  }
  std::string text = objective_text(space.problem()) + "\n";
  for (const TextTable& table : {comparison_table(space, found, display), sensitivity_table(space, found)}) {
    text += "\n";
    for (const std::vector<std::string>& row : table) {
      text += fmt::format("  {:<26}{:>13}\n", row.front(), fmt::join(row.begin() + 1, row.end(), ""));
    }
  }
  const Design& best = found.search.best;
  text += fmt::format("{}\n\n", sensitivity_legend);
  if (const std::vector<std::string> active = active_constraints(space, best); !active.empty()) {
    text += fmt::format("Held by: {}.\n", fmt::join(active, ", "));
  }
  return text + rating_summary(rating_json(space.case_of(best.values), best.rating.value()), display);
}

Tables optimum_tables(const DesignSpace& space, const Exploration& found) {
  return {{"front", table_of_rows(front_rows(space, found))},
          {"maps", table_of_rows(map_rows(space, found))}};
}

void write_optimum(const std::filesystem::path& folder, const std::string& title, const DesignSpace& space,
                   const Exploration& found, const Display& display) {
  if (found.has_optimum()) {
    StagedFiles staged;
    staged.add_main(folder / "optimum.json", json_text(optimum_json(space, found)));
    stage_table(staged, folder / "front.csv", front_rows(space, found), display);
    stage_table(staged, folder / "maps.csv", map_rows(space, found), display);
    staged.add(folder / "report.html", design_report(title, space, found, display));
    staged.publish();
  }
}

}  // namespace finflow
