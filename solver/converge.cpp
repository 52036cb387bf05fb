#include "solver/converge.hpp"

#include <cmath>

#include "solver/settling.hpp"

namespace finflow::solver {

Outcome converge(FlowSolver& flow, const Limits& limits,
                 const std::function<Observation(const FlowResiduals&)>& watch) {
  Settling settling;
  for (int iteration = 0; iteration < limits.max_iterations; ++iteration) {
    const FlowResiduals residuals = flow.iterate();
    const Observation seen = watch(residuals);
    settling.record(residuals.change, seen.figure);
    if (seen.stop) return Outcome::stopped;
    if (settling.diverged()) {
      if (!flow.use_safer_strategy(FlowSolver::Trouble::blow_up)) return Outcome::diverged;
      flow.start_from_scratch();
      settling = {};
    } else if (settling.settled(limits.tolerance)) {
      flow.conserve_mass();
      return Outcome::converged;
    } else if (settling.stalled(flow.stall_window())) {
      if (!flow.use_safer_strategy(FlowSolver::Trouble::stall)) return Outcome::stalled;
      settling = {};
    }
  }
  return Outcome::out_of_iterations;
}

Outcome converge(EnergySolver& energy, const Limits& limits,
                 const std::function<Observation(const EnergyResiduals&)>& watch) {
  constexpr int stall_window = 150;
  const double largest_imbalance = std::max(limits.tolerance / 20, 2e-7);
  Settling settling;
  for (int iteration = 0; iteration < limits.max_iterations; ++iteration) {
    const EnergyResiduals residuals = energy.iterate();
    const Observation seen = watch(residuals);
    settling.record(residuals.change, seen.figure);
    if (seen.stop) return Outcome::stopped;
    if (!std::isfinite(residuals.heat)) return Outcome::diverged;
    // Mass errors carry heat too, which counts where the walls take little.
    if (settling.settled(limits.tolerance) &&
        energy.imbalance() < std::max(largest_imbalance, FlowSolver::mass_tolerance / energy.effectiveness()))
      return Outcome::converged;
    if (settling.stalled(stall_window)) return Outcome::stalled;
  }
  return Outcome::out_of_iterations;
}

}  // namespace finflow::solver
