#include "solver/flow/flow_solver.hpp"

#include <cmath>
#include <limits>

namespace finflow::solver {

namespace {

constexpr std::size_t all_levels = std::numeric_limits<std::size_t>::max();

struct Strategy {
  float damping;                               // of the couplings along x and y
  int sweeps;                                  // of the finest level in a cycle
  int history;                                 // of the acceleration
  std::size_t high_order_levels = all_levels;  // the coarser ones use the power law
  std::size_t most_levels = all_levels;
  // Makes each cycle one implicit time step, of the domain's width over the inflow's speed and this.
  // A long implicit step damps oscillations that the flow itself would amplify.
  double inertia = 0;
  int stall_window;  // in cycles
};
// From the fastest to the safest.
constexpr std::array<Strategy, 4> strategies{{
    {.damping = 0.15F, .sweeps = 3, .history = 2, .high_order_levels = 2, .stall_window = 20},
    {.damping = 0.15F, .sweeps = 7, .history = 6, .inertia = 0.6, .stall_window = 70},
    {.damping = 0.3F, .sweeps = 5, .history = 5, .high_order_levels = 1, .inertia = 2, .stall_window = 70},
    {.damping = 1.5F, .sweeps = 5, .history = 0, .most_levels = 1, .inertia = 5, .stall_window = 200},
}};
// More damping cures a blow-up, but does not make an unstable flow settle.
constexpr std::size_t last_strategy_for_stalls = 1;

}  // namespace

FlowSolver::FlowSolver(const std::vector<mesh::FlowGrid>& grids, const FlowProblem& problem,
                       Coupling coupling, FlowState& state)
    : grids_(grids),
      problem_(problem),
      state_(state),
      partition_(grids.front().partition),
      coupling_(coupling) {
  build_levels();
  if (const auto& flow_rate = levels_.front().flow_rate) {
    inflow_ = flow_rate->given();
    mean_speed_ = problem.inlet_velocity({});
    levels_.front().infer_drop();
    return;
  }
  const Layout& layout = partition_.layout();
  std::array<double, 2> flow_and_area{};
  for (int k = 0; k < layout.size[Z] && partition_.holds_inlet(); ++k) {
    for (int j = 0; j < layout.size[Y]; ++j) {
      const Index face = layout.at(-1, j, k);
      flow_and_area[0] += grids.front().metrics.mass_area[X][face] * state.velocity[X][face];
      flow_and_area[1] += grids.front().metrics.open_area[X][face];
    }
  }
  partition_.sum(flow_and_area);
  inflow_ = problem.density * flow_and_area[0];
  mean_speed_ = flow_and_area[0] / flow_and_area[1];
}

void FlowSolver::build_levels() {
  acceleration_.reset();
  links_.clear();
  levels_.clear();
  coarse_states_.clear();
  const Strategy& strategy = strategies[strategy_];
  levels_.emplace_back(grids_.front(), problem_, problem_.convection, coupling_, state_);
  for (std::size_t depth = 1; depth < std::min(grids_.size(), strategy.most_levels); ++depth) {
    FlowState& coarse = coarse_states_.emplace_back(grids_[depth].partition.layout());
    levels_.emplace_back(grids_[depth], problem_,
                         depth < strategy.high_order_levels ? problem_.convection : Convection::power_law,
                         coupling_, coarse);
    links_.emplace_back(levels_[depth - 1], levels_[depth]);
  }
  const mesh::GridLines& y = grids_.front().grid[Y];
  for (FlowLevel& level : levels_) {
    level.approximates_ghosts = is_fastest_strategy();
    // Where the ranks cut y too, a second sweep saves more cycles than it costs.
    if (is_fastest_strategy() && partition_.blocks(Y) == 1) level.momentum_sweeps = {Sweep::downstream};
    if (strategy.inertia == 0) continue;
    level.momentum().add_inertia(level.grid(), strategy.inertia * mean_speed_ / y.length());
  }
  set_finest_source();
  steps_taken_.assign(levels_.size(), 0);

  // Patankar's under-relaxation, halved in effect by each safer strategy.
  constexpr float textbook_relaxation = 0.7F;
  const float added = (1 / textbook_relaxation - 1) * static_cast<float>(1 << strategy_);
  damping_ = coupling_ == Coupling::textbook ? Damping{added, added}
                                             : Damping{strategy.damping, dampings_along_z[overshoots_]};
}

void FlowSolver::set_finest_source() {
  FlowLevel& finest = levels_.front();
  if (problem_.force) finest.source.faces = over_volumes(grids_.front(), problem_.force);
  if (strategies[strategy_].inertia == 0) return;
  for (Field<float>& component : finest.source.faces) {
    if (component.empty()) component = Field<float>(partition_.layout());
    if (!problem_.force) mesh::clear(partition_.layout(), component);
  }
  finest.momentum().start_step_from(state_, finest.source.faces);
}

void FlowSolver::accelerate() {
  FlowVector& steps = levels_.front().step_sum = FlowVector(partition_.layout());
  acceleration_.emplace(partition_,
                        std::vector<Anderson::Unknown>{{&state_.velocity[X], &steps.faces[X], true},
                                                       {&state_.velocity[Y], &steps.faces[Y], true},
                                                       {&state_.velocity[Z], &steps.faces[Z], false},
                                                       {&state_.pressure, &steps.cells, false}},
                        coupling_ == Coupling::textbook ? 0 : strategies[strategy_].history,
                        std::vector<Anderson::Scalar>{{&state_.drop, &steps.drop}});
}

bool FlowSolver::use_safer_strategy(Trouble trouble) {
  std::size_t& caution = trouble == Trouble::overshoot ? overshoots_ : strategy_;
  const std::size_t most = trouble == Trouble::overshoot ? dampings_along_z.size() - 1
                           : trouble == Trouble::stall   ? last_strategy_for_stalls
                                                         : strategies.size() - 1;
  if (caution >= most) return false;
  ++caution;
  wild_cycles_ = 0;
  build_levels();
  return true;
}

bool FlowSolver::has_blown_up() const { return strategy_ > last_strategy_for_stalls; }

bool FlowSolver::overshoots() const {
  constexpr int cycles_to_calm_down = 3;
  return coupling_ == Coupling::multigrid && wild_cycles_ >= cycles_to_calm_down;
}

int FlowSolver::stall_window() const {
  constexpr int textbook_steps = 5000;
  return coupling_ == Coupling::textbook ? textbook_steps : strategies[strategy_].stall_window;
}

void FlowSolver::start_from_scratch() {
  const Profiled stage(Phase::momentum);
  constexpr int starting_cycles = 3;
  for (LevelLink& link : links_) link.reset();
  for (FlowLevel& level : levels_) {
    level.state() = FlowState(level.grid().partition.layout());
    set_inlet(level.grid(), problem_, level.state());
  }
  FlowLevel& coarsest = levels_.back();
  const Layout& layout = coarsest.grid().partition.layout();
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    const Index face = layout.at(i, j, k);
    coarsest.state().velocity[X][face] = coarsest.grid().metrics.open_area[X][face] > 0 ? mean_speed_ : 0;
  });
  coarsest.update_ghosts();
  for (std::size_t depth = links_.size(); depth > 0; --depth) {
    for (int done = 0; done < starting_cycles; ++done) cycle(depth);
    links_[depth - 1].prolong_to_fine();
  }
}

// The long waves of the pressure cost the most messages, and the coarser levels of the flow deal with them
// too. The coarsest has none to help it, and must end with them solved.
bool FlowSolver::needs_long_waves(std::size_t depth, Visit visit, int step, int steps) const {
  constexpr int coarsest_interval = 4;
  if (partition_.rank_count() == 1 || steps_taken_[depth] == 0) return true;
  return visit == Visit::coarsest ? (steps - 1 - step) % coarsest_interval == 0
                                  : visit == Visit::after_coarser && step == 0;
}

Imbalance FlowSolver::smooth(std::size_t depth, int steps, Visit visit) {
  constexpr int steps_per_response = 12;
  FlowLevel& level = levels_[depth];
  Imbalance imbalance;
  for (int step = 0; step < steps; ++step, ++steps_taken_[depth]) {
    // The response to pressure follows the flow closely at first; later a stale one serves as well.
    const bool follows_flow =
        changing_fast_ && step == 0 && (visit != Visit::before_coarser || !is_fastest_strategy());
    StepPlan plan{.renews_response = coupling_ == Coupling::textbook || follows_flow ||
                                     steps_taken_[depth] % steps_per_response == 0};
    if (is_fastest_strategy()) {
      plan.is_local = !needs_long_waves(depth, visit, step, steps);
      const bool ends_cycle = depth == 0 && visit != Visit::before_coarser && step + 1 == steps;
      plan.ghosts = ends_cycle ? Ghosts::none : Ghosts::nearest;
    }
    imbalance = level.smooth(damping_, plan);
  }
  return imbalance;
}

Imbalance FlowSolver::cycle(std::size_t depth) {
  constexpr int sweeps_on_coarsest = 8;
  const int sweeps_on_new_guess = is_fastest_strategy() ? 2 : 3;
  if (depth == links_.size())
    return smooth(depth, coupling_ == Coupling::textbook ? 1 : sweeps_on_coarsest, Visit::coarsest);
  // The finest level comes smooth from the cycle before.
  smooth(depth, steps_taken_[depth] == 0 ? sweeps_on_new_guess : depth > 0 ? 1 : 0, Visit::before_coarser);
  links_[depth].restrict_to_coarse();
  cycle(depth + 1);
  links_[depth].prolong_to_fine();
  return smooth(depth, depth > 0 ? 2 : strategies[strategy_].sweeps, Visit::after_coarser);
}

FlowResiduals FlowSolver::iterate() {
  const Profiled stage(Phase::momentum);
  FlowLevel& finest = levels_.front();
  if (!acceleration_) accelerate();
  for (Field<float>& component : finest.step_sum.faces) mesh::clear(partition_.layout(), component);
  mesh::clear(partition_.layout(), finest.step_sum.cells);
  finest.step_sum.drop = 0;
  if (strategies[strategy_].inertia > 0) set_finest_source();
  const Imbalance imbalance = cycle(0);
  const double step_squared = acceleration_->extrapolate(std::vector<float>(partition_.cells()[X], 1));
  if (coupling_ != Coupling::textbook) finest.update_ghosts();

  std::array<double, 2> sums{imbalance.force, imbalance.mass};
  partition_.sum(sums);
  const auto cells = static_cast<double>(mesh::Box{{}, partition_.cells()}.cells());
  const double change = std::sqrt(step_squared / cells) / mean_speed_;
  constexpr double fast_change = 1e-2;
  changing_fast_ = change > fast_change;
  wild_cycles_ = sums[1] > wild_mass_error * inflow_ * partition_.cells()[X] ? wild_cycles_ + 1 : 0;
  return {sums[0] / (inflow_ * mean_speed_), sums[1] / inflow_, change};
}

double FlowSolver::conserve_mass(double tolerance) {
  // Single precision limits what one pass can achieve. Later ones are longer, as the errors left are
  // stubborn.
  constexpr int most_passes = 8;
  // The history no longer fits the corrected flow.
  acceleration_.reset();
  levels_.front().step_sum = {};
  for (int pass = 0; pass < most_passes; ++pass) {
    const double errors = levels_.front().project(tolerance * inflow_, 2 * (pass + 1));
    if (errors <= tolerance * inflow_ || !std::isfinite(errors)) return errors / inflow_;
  }
  return levels_.front().project(INFINITY, 0) / inflow_;
}

}  // namespace finflow::solver
