#include "report/run/history_csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace finflow {

std::string history_csv(const std::vector<Progress>& history) {
  const bool in_time = std::ranges::count(history, Stage::time, &Progress::stage) > 0;
  std::string csv =
      "iteration,cells,stage,seconds,momentum_residual,mass_residual,energy_residual,nu,f_collar";
  csv += in_time ? ",time_s,v_m_s,w_m_s,unrest\n" : "\n";
  for (const Progress& step : history) {
    const char* stage = step.stage == Stage::flow ? "flow" : step.stage == Stage::energy ? "energy" : "time";
    csv += fmt::format("{},{},{},{:.4f}", step.iteration, step.cells, stage, step.seconds);
    for (const double figure :
         {step.momentum_residual, step.mass_residual, step.energy_residual, step.nu, step.f_collar}) {
      csv += std::isfinite(figure) ? fmt::format(",{:.9g}", figure) : ",";
    }
    if (step.stage == Stage::time) {
      csv += fmt::format(",{:.9g},{:.6g},{:.6g},{:.4g}", step.time, step.cross_velocity[0],
                         step.cross_velocity[1], step.unrest);
    } else if (in_time) {
      csv += ",,,,";
    }
    csv += '\n';
  }
  return csv;
}

}  // namespace finflow
