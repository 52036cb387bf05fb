#include "solver/converge.hpp"

#include <cmath>

#include "solver/settling.hpp"

namespace finflow::solver {

namespace {

bool is_stagnating(const Settling& settling) {
  constexpr int window = 30;
  constexpr double large_change = 3e-4;
  return settling.stalled(window) && settling.fluctuation(window) > large_change;
}

}  // namespace

// Takes the temperature on in the present flow, and lets the properties follow it.
void SteadyDriver::couple(const FlowResiduals& residuals) {
  // A flow that is blowing up will start again, and must not spoil the temperature.
  if (!coupled_energy_ || !(residuals.change < 1)) return;
  coupled_energy_->renew();
  // After a large change of the equation, the history of its acceleration misleads.
  constexpr double large_change = 0.05;
  constexpr int iterations_after_it = 3;
  const bool afresh = std::max(residuals.change, density_change_) > large_change;
  if (afresh) coupled_energy_->forget_history();
  for (int done = 0; done < (afresh ? iterations_after_it : 1); ++done)
    density_change_ = coupled_energy_->iterate().change * model_.expansion();
  model_.follow_temperature();
  flow_->update_ghosts();
  flow_change_ = std::max(flow_change_, density_change_);
}

Observation SteadyDriver::iterate_flow() {
  ++iterations_;
  const FlowResiduals residuals = flow_->iterate();
  flow_change_ = residuals.change;
  couple(residuals);
  return watchers_.flow(residuals);
}

Outcome SteadyDriver::balance_mass(const Limits& limits) {
  const double left = flow_->conserve_mass(limits.mass_tolerance);
  if (!std::isfinite(left)) return Outcome::diverged;
  if (left > std::max(limits.tolerance, Settling::round_off_level)) return Outcome::unbalanced;
  end_flow();
  return Outcome::converged;
}

Outcome SteadyDriver::solve_flow(const Limits& limits) {
  if (!flow_) flow_ = model_.flow_solver();
  if (model_.properties_vary() && !coupled_energy_) coupled_energy_ = model_.energy_solver(properties_);
  FlowSolver& flow = *flow_;
  Settling settling;
  for (int iteration = 0; iteration < limits.max_iterations; ++iteration) {
    const Observation seen = iterate_flow();
    settling.record(flow_change_, seen.figure);
    if (seen.stop) return Outcome::stopped;
    if (settling.diverged()) {
      if (!flow.use_safer_strategy(FlowSolver::Trouble::blow_up)) return Outcome::diverged;
      flow.start_from_scratch();
      settling = {};
    } else if (settling.settled(limits.tolerance, limits.field_share)) {
      return balance_mass(limits);
    } else if (settling.stalled(flow.stall_window())) {
      const double fluctuation = settling.fluctuation(flow.stall_window() / 2);
      if (fluctuation < Settling::round_off_level) return balance_mass(limits);
      if (!flow.use_safer_strategy(FlowSolver::Trouble::stall))
        return fluctuation < still_level ? Outcome::almost_still : Outcome::stalled;
      settling = {};
    } else if (iteration >= limits.patience && !flow.has_blown_up() && is_stagnating(settling)) {
      return Outcome::stalled;
    }
  }
  return Outcome::out_of_iterations;
}

Outcome SteadyDriver::sample_flow(int iterations) {
  for (int done = 0; done < iterations; ++done) {
    const Observation seen = iterate_flow();
    if (seen.stop) return Outcome::stopped;
    if (!std::isfinite(seen.figure)) return Outcome::diverged;
  }
  return std::isfinite(flow_->conserve_mass()) ? Outcome::stalled : Outcome::diverged;
}

SteadyDriver::Heat SteadyDriver::solve_heat(const Limits& limits) {
  const std::shared_ptr<EnergySolver> energy =
      coupled_energy_ ? coupled_energy_ : model_.energy_solver(properties_);
  energy->renew();
  const auto watch = [&](const EnergyResiduals& residuals) {
    ++iterations_;
    return watchers_.heat(*energy, residuals);
  };
  return {converge(*energy, limits, watch), energy};
}

Outcome converge(EnergySolver& energy, const Limits& limits,
                 const std::function<Observation(const EnergyResiduals&)>& watch) {
  constexpr int stall_window = 150;
  constexpr double round_off_imbalance = 2e-7;
  const double largest_imbalance = std::max(limits.tolerance * limits.imbalance_share, round_off_imbalance);
  Settling settling;
  for (int iteration = 0; iteration < limits.max_iterations; ++iteration) {
    const EnergyResiduals residuals = energy.iterate();
    const Observation seen = watch(residuals);
    settling.record(residuals.change, seen.figure);
    if (seen.stop) return Outcome::stopped;
    if (!std::isfinite(residuals.heat)) return Outcome::diverged;
    // Mass errors carry heat too, which counts where the walls take little.
    const auto balances = [&](double within) {
      return std::abs(energy.imbalance()) < std::max(within, limits.mass_tolerance / energy.effectiveness());
    };
    if (settling.settled(limits.tolerance, limits.field_share) && balances(largest_imbalance))
      return Outcome::converged;
    if (iteration >= stall_window && settling.fluctuation(stall_window / 2) < Settling::round_off_level &&
        balances(Settling::round_off_level))
      return Outcome::converged;
    if (settling.stalled(stall_window)) return Outcome::stalled;
  }
  return Outcome::out_of_iterations;
}

}  // namespace finflow::solver
