#include "solver/converge.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace finflow::solver {

void Settling::record(double change, double figure) {
  changes_.push_back(change);
  figures_.push_back(figure);
}

bool Settling::settled(double tolerance, double field_share) const {
  constexpr double shrinkage = 4;
  constexpr int fewest_steps = 3;
  // Single-precision residuals leave steps of this size, which shrink no further.
  constexpr double round_off = 3e-7;
  constexpr int steps_at_round_off = 6;
  // A figure that is still gathering speed has further to go than its last values show.
  constexpr double notable_share = 1.0 / 3;
  if (std::ssize(figures_) >= fewest_steps) {
    const auto last = std::span(figures_).last(fewest_steps);
    const double step = std::abs(last[2] - last[1]);
    if (step > std::max(std::abs(last[1] - last[0]), notable_share * tolerance * std::abs(last[2])))
      return false;
  }
  double travelled = 0;
  int steps = 0;
  for (auto back = changes_.size(); back-- > 0;) {
    if (!(std::abs(figures_[back] - figures_.back()) <= tolerance * std::abs(figures_.back()))) return false;
    ++steps;
    if (steps >= fewest_steps && changes_[back] >= shrinkage * changes_.back()) return true;
    travelled += changes_[back];
    if (!(travelled <= (shrinkage - 1) * field_share * tolerance)) return false;
    if (back == 0 && steps >= steps_at_round_off) return travelled < steps * round_off;
  }
  return false;
}

bool Settling::stalled(int stall_window) const {
  if (static_cast<int>(changes_.size()) <= stall_window) return false;
  const auto split = changes_.end() - stall_window;
  return *std::min_element(split, changes_.end()) >= *std::min_element(changes_.begin(), split) / 2;
}

double Settling::fluctuation(int steps) const {
  const std::size_t count = std::min(changes_.size(), static_cast<std::size_t>(steps));
  double mean_step = 0;
  double departure = 0;
  for (std::size_t back = changes_.size() - count; back < changes_.size(); ++back) {
    mean_step += changes_[back] / static_cast<double>(count);
    const double share =
        figures_[back] == figures_.back() ? 0 : std::abs(figures_[back] / figures_.back() - 1);
    departure = std::isnan(share) ? INFINITY : std::max(departure, share);
  }
  return std::max(mean_step, departure);
}

bool Settling::creeps(int steps) const {
  if (fluctuation(steps) < quiet_level) return true;
  // The means of the first and the last third differ by 2/3 of the range on a ramp, and by less than 0.4 of
  // it on a sine of two or more periods.
  constexpr double drift_share = 0.45;
  const auto figures = std::span(figures_).last(std::min(figures_.size(), static_cast<std::size_t>(steps)));
  const std::size_t third = figures.size() / 3;
  const auto sum = [](std::span<const double> part) { return std::reduce(part.begin(), part.end()); };
  const auto [least, most] = std::ranges::minmax(figures);
  return std::abs(sum(figures.last(third)) - sum(figures.first(third))) >
         drift_share * static_cast<double>(third) * (most - least);
}

bool Settling::diverged() const {
  constexpr double blow_up_change = 30;
  return !(changes_.back() < blow_up_change);
}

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

void SteadyDriver::begin_flow() {
  if (!flow_) {
    flow_ = model_.flow_solver();
    if (model_.flow_has_stalled) flow_->use_safer_strategy(FlowSolver::Trouble::stall);
  }
  if (model_.properties_vary() && !coupled_energy_) coupled_energy_ = model_.energy_solver(properties_);
}

bool SteadyDriver::start_again_safely(bool blew_up) {
  using enum FlowSolver::Trouble;
  if (!flow_->use_safer_strategy(blew_up ? blow_up : overshoot) &&
      !flow_->use_safer_strategy(blew_up ? overshoot : blow_up))
    return false;
  flow_->start_from_scratch();
  return true;
}

Outcome SteadyDriver::solve_flow(const Limits& limits) {
  constexpr double still_level = 1e-5;  // more iterations gain nothing below it
  constexpr int most_creeping_windows = 6;
  constexpr int impatient_window = 30;
  begin_flow();
  FlowSolver& flow = *flow_;
  Settling settling;
  int creeping_windows = 0;
  for (int iteration = 0; iteration < limits.max_iterations; ++iteration) {
    const Observation seen = iterate_flow();
    settling.record(flow_change_, seen.figure);
    if (seen.stop) return Outcome::stopped;
    if (settling.diverged() || flow.overshoots()) {
      if (!start_again_safely(settling.diverged())) return Outcome::diverged;
      settling = {};
    } else if (settling.settled(limits.tolerance, limits.field_share)) {
      return balance_mass(limits);
    } else if (settling.stalled(flow.stall_window())) {
      fluctuation_ = settling.fluctuation(flow.stall_window() / 2);
      if (fluctuation_ < Settling::round_off_level) return balance_mass(limits);
      if (flow.use_safer_strategy(FlowSolver::Trouble::stall)) {
        model_.flow_has_stalled = true;
      } else if (fluctuation_ > Settling::quiet_level && !settling.creeps(flow.stall_window())) {
        return Outcome::stalled;
      } else if (fluctuation_ < still_level || ++creeping_windows == most_creeping_windows) {
        return Outcome::creeping;
      }
      settling = {};
    } else if (limits.is_impatient && limits.is_impatient() && !flow.has_blown_up() &&
               settling.stalled(impatient_window) && !settling.creeps(impatient_window)) {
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
