#pragma once

#include <deque>
#include <optional>

#include "solver/flow/level_link.hpp"
#include "solver/linear/anderson.hpp"

namespace finflow::solver {

// All relative: to the inflow's momentum, its mass and its mean speed.
struct FlowResiduals {
  double momentum = 0;  // sum of magnitudes
  double mass = 0;      // sum of magnitudes, before the pressure correction
  double change = 0;    // root mean square of the velocities' change before acceleration
};

// In viscous flow through long, thin cells, the smoother's steps can overshoot by more and more. The mass
// errors of a plane then pass this share of its flow, where eddies leave a few per cent at the most.
inline constexpr double wild_mass_error = 0.15;
// Damping of the couplings along z cures that, but it slows all other flows. From none to the most:
inline constexpr std::array dampings_along_z{0.0F, 0.03F, 0.1F, 0.3F, 1.0F};

// Iterates a flow towards its steady state.
class FlowSolver {
 public:
  // Sets the inlet of `state` and clears its closed faces; the rest is the first guess.
  FlowSolver(const std::vector<mesh::FlowGrid>& grids, const FlowProblem& problem, Coupling coupling,
             FlowState& state);

  // Replaces the first guess with the flow found on the coarser grids, each started from the last.
  void start_from_scratch();

  // One multigrid cycle, or one textbook step.
  FlowResiduals iterate();

  // To be called after a change of the state from outside.
  void update_ghosts() { levels_.front().update_ghosts(); }

  // Makes later iterations slower and safer, unless they are as safe as they get.
  enum class Trouble { stall, blow_up, overshoot };
  bool use_safer_strategy(Trouble trouble);

  // Whether the steps within a cycle keep undoing one another. That is a fault of the iteration and not of
  // the flow, and their sum may be small though the equations are far from solved.
  [[nodiscard]] bool overshoots() const;

  // It has then become so cautious that slow progress says little about the flow.
  [[nodiscard]] bool has_blown_up() const;

  // Iterations in which a healthy run at least halves its steps.
  [[nodiscard]] int stall_window() const;

  // Corrects the velocities until the cells' mass errors add up to this share of the inflow. Follows
  // iterate(). Returns the share that is left, which is larger or NaN if that fails.
  static constexpr double mass_tolerance = 1e-7;
  [[nodiscard]] double conserve_mass(double tolerance = mass_tolerance);

 private:
  // That one gives up some robustness for fewer sweeps and fewer messages.
  [[nodiscard]] bool is_fastest_strategy() const {
    return strategy_ == 0 && coupling_ == Coupling::multigrid;
  }
  void build_levels();
  void accelerate();
  void set_finest_source();
  Imbalance cycle(std::size_t depth);
  enum class Visit { before_coarser, after_coarser, coarsest };
  [[nodiscard]] bool needs_long_waves(std::size_t depth, Visit visit, int step, int steps) const;
  Imbalance smooth(std::size_t depth, int steps, Visit visit);

  const std::vector<mesh::FlowGrid>& grids_;
  const FlowProblem& problem_;
  FlowState& state_;
  const Partition& partition_;
  Coupling coupling_;
  std::deque<FlowState> coarse_states_;
  std::deque<FlowLevel> levels_;
  std::deque<LevelLink> links_;
  std::optional<Anderson> acceleration_;
  std::vector<int> steps_taken_;  // by level, since the damping last changed
  bool changing_fast_ = true;     // the flow still changes much from cycle to cycle
  Damping damping_;
  std::size_t strategy_ = 0;
  std::size_t overshoots_ = 0;  // how often it has been damped for that
  int wild_cycles_ = 0;         // in a row, whose last step was far from conserving mass
  double inflow_ = 0;           // [kg/s]
  double mean_speed_ = 0;
};

}  // namespace finflow::solver
