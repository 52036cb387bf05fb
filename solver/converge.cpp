#include "solver/converge.hpp"

#include <cmath>

#include "solver/settling.hpp"

namespace finflow::solver {

namespace {

bool is_hopeless(const Settling& settling) {
  constexpr int window = 30;
  constexpr double large_change = 3e-4;
  return settling.stalled(window) && settling.unrest(window) > large_change;
}

Outcome balance_mass(FlowSolver& flow, const Limits& limits) {
  const double left = flow.conserve_mass(limits.mass_tolerance);
  if (!std::isfinite(left)) return Outcome::diverged;
  return left <= std::max(limits.tolerance, Settling::round_off_level) ? Outcome::converged
                                                                       : Outcome::unbalanced;
}

}  // namespace

Outcome converge(FlowSolver& flow, const Limits& limits,
                 const std::function<Observation(const FlowResiduals&)>& watch) {
  Settling settling;
  for (int iteration = 0; iteration < limits.max_iterations; ++iteration) {
    const FlowResiduals residuals = flow.iterate();
    const Observation seen = watch(residuals);
    settling.record(std::max(residuals.change, seen.change), seen.figure);
    if (seen.stop) return Outcome::stopped;
    if (settling.diverged()) {
      if (!flow.use_safer_strategy(FlowSolver::Trouble::blow_up)) return Outcome::diverged;
      flow.start_from_scratch();
      settling = {};
    } else if (settling.settled(limits.tolerance, limits.field_share)) {
      return balance_mass(flow, limits);
    } else if (settling.stalled(flow.stall_window())) {
      const double unrest = settling.unrest(flow.stall_window() / 2);
      if (unrest < Settling::round_off_level) return balance_mass(flow, limits);
      if (!flow.use_safer_strategy(FlowSolver::Trouble::stall))
        return unrest < still_level ? Outcome::almost_still : Outcome::stalled;
      settling = {};
    } else if (iteration >= limits.patience && !flow.has_blown_up() && is_hopeless(settling)) {
      return Outcome::stalled;
    }
  }
  return Outcome::out_of_iterations;
}

Outcome converge(EnergySolver& energy, const Limits& limits,
                 const std::function<Observation(const EnergyResiduals&)>& watch) {
  constexpr int stall_window = 150;
  const double largest_imbalance = std::max(limits.tolerance * limits.imbalance_share, 2e-7);
  Settling settling;
  for (int iteration = 0; iteration < limits.max_iterations; ++iteration) {
    const EnergyResiduals residuals = energy.iterate();
    const Observation seen = watch(residuals);
    settling.record(residuals.change, seen.figure);
    if (seen.stop) return Outcome::stopped;
    if (!std::isfinite(residuals.heat)) return Outcome::diverged;
    // Mass errors carry heat too, which counts where the walls take little.
    const auto balances = [&](double within) {
      return energy.imbalance() < std::max(within, limits.mass_tolerance / energy.effectiveness());
    };
    if (settling.settled(limits.tolerance, limits.field_share) && balances(largest_imbalance))
      return Outcome::converged;
    if (iteration >= stall_window && settling.unrest(stall_window / 2) < Settling::round_off_level &&
        balances(Settling::round_off_level))
      return Outcome::converged;
    if (settling.stalled(stall_window)) return Outcome::stalled;
  }
  return Outcome::out_of_iterations;
}

}  // namespace finflow::solver
