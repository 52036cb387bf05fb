#include "report/run/history_csv.hpp"

#include "report/table/rows.hpp"

namespace finflow {

std::vector<Record> history_rows(const std::vector<Progress>& history) {
  std::vector<Record> rows;
  for (const Progress& step : history) {
    const char* stage = step.stage == Stage::flow ? "flow" : step.stage == Stage::energy ? "energy" : "time";
    Record& row = rows.emplace_back(Record{{"iteration", step.iteration},
                                           {"cells", step.cells},
                                           {"stage", stage},
                                           {"seconds", step.seconds},
                                           {"momentum_residual", step.momentum_residual},
                                           {"mass_residual", step.mass_residual},
                                           {"energy_residual", step.energy_residual},
                                           {"nu", step.nu},
                                           {"f_collar", step.f_collar}});
    if (step.stage != Stage::time) continue;
    update_row(row, {{"time_s", step.time},
                     {"v_m_s", step.cross_velocity[0]},
                     {"w_m_s", step.cross_velocity[1]},
                     {"unrest", step.unrest}});
  }
  return rows;
}

std::string history_csv(const std::vector<Progress>& history) { return table_csv(history_rows(history)); }

}  // namespace finflow
