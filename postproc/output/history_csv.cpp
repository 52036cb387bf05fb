#include "postproc/output/history_csv.hpp"

#include <fmt/format.h>

#include <cmath>

namespace finflow {

std::string history_csv(const std::vector<Progress>& history) {
  std::string csv =
      "iteration,cells,stage,seconds,momentum_residual,mass_residual,energy_residual,nu,f_collar\n";
  for (const Progress& step : history) {
    csv += fmt::format("{},{},{},{:.4f}", step.iteration, step.cells,
                       step.stage == Stage::flow ? "flow" : "energy", step.seconds);
    for (const double figure :
         {step.momentum_residual, step.mass_residual, step.energy_residual, step.nu, step.f_collar}) {
      csv += std::isfinite(figure) ? fmt::format(",{:.9g}", figure) : ",";
    }
    csv += '\n';
  }
  return csv;
}

}  // namespace finflow
