#include "report/rating/optimum_output.hpp"

#include <nlohmann/json.hpp>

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

}  // namespace

Json optimum_json(const DesignSpace& space, const Exploration& found) {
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

void write_optimum(const std::filesystem::path& folder, const DesignSpace& space, const Exploration& found,
                   const Page& page) {
  StagedFiles staged;
  staged.add_main(folder / "optimum.json", json_text(optimum_json(space, found)));
  stage_csv(staged, folder / "front.csv", front_records(space, found), page.display);
  stage_csv(staged, folder / "maps.csv", map_records(space, found), page.display);
  staged.add(folder / "report.html", html_text(page));
  staged.publish();
}

}  // namespace finflow
