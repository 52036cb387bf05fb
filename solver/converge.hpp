#pragma once

#include <functional>

#include "solver/model.hpp"

namespace finflow::solver {

// Judges an iteration by the size of its steps and by one figure that it yields.
//
// A small step alone proves nothing when convergence is slow. So it looks back over however many
// iterations the steps took to shrink fourfold: what is still to come is about a third of what those did.
class Settling {
 public:
  // `change` is the step relative to the field's size.
  void record(double change, double figure);

  // Whether the figure is within `tolerance` of its limit, relatively, and the field within `field_share`
  // times that.
  [[nodiscard]] bool settled(double tolerance, double field_share = 1) const;

  // Whether the last `stall_window` steps failed to halve the smallest one before them.
  [[nodiscard]] bool stalled(int stall_window) const;

  // Single-precision residuals leave steps and changes of the figure below this, which shrink no further.
  static constexpr double round_off_level = 1e-6;

  // The larger of the mean step and the figure's largest relative departure from its last value, over the
  // last `steps`.
  [[nodiscard]] double fluctuation(int steps) const;

  // Steps below this are too small for an oscillation of the flow.
  static constexpr double quiet_level = 3e-4;

  // Whether the last `steps` were quiet, or moved the figure one way. An oscillation does neither.
  [[nodiscard]] bool creeps(int steps) const;

  // Whether the last step is not finite, or far beyond the size of the field.
  [[nodiscard]] bool diverged() const;

 private:
  std::vector<double> changes_;
  std::vector<double> figures_;
};

enum class Outcome {
  converged,   // to the tolerance, or to round-off if that is larger
  stalled,     // the changes stay large, and go to and fro
  creeping,    // they are small or go one way, but do not fall to the tolerance
  unbalanced,  // the flow has settled, but its mass does not balance
  out_of_iterations,
  diverged,
  stopped,
};

struct Limits {
  double tolerance = 1e-5;  // relative, on the watched figure and on the field
  int max_iterations = 500;
  // If this is given and says so, a flow that still changes much and is not calming down counts as stalled.
  std::function<bool()> is_impatient{};
  double mass_tolerance = FlowSolver::mass_tolerance;  // see FlowSolver::conserve_mass
  double imbalance_share = 0.05;                       // of the tolerance, to which the heat must balance
  double field_share = 1;                              // of the tolerance, to which the fields must settle
};

// A watcher's answer after each iteration. It must be the same on all ranks.
struct Observation {
  double figure = 1;  // that has to settle
  bool stop = false;
};

// Iterates until the temperature has settled and the heat balances.
Outcome converge(EnergySolver& energy, const Limits& limits,
                 const std::function<Observation(const EnergyResiduals&)>& watch);

// Takes a model to its steady state: the flow first, and then the temperature. Where the properties vary, the
// temperature also goes along with the flow. All collective.
class SteadyDriver {
 public:
  // Each is asked after every iteration of its stage.
  struct Watchers {
    std::function<Observation(const FlowResiduals&)> flow;
    std::function<Observation(const EnergySolver&, const EnergyResiduals&)> heat;
  };

  struct Heat {
    Outcome outcome;
    std::shared_ptr<const EnergySolver> solver;
  };

  SteadyDriver(Model& model, HeatProperties properties, Watchers watchers)
      : model_(model), properties_(std::move(properties)), watchers_(std::move(watchers)) {}

  // Makes the solvers and the first guess, unless that has been done.
  void begin_flow();

  // Iterates until the flow has settled, and then makes it conserve mass to round-off. When the iteration
  // stalls, overshoots or blows up it goes on more cautiously, a few times, before giving up. A creep gets
  // more time.
  Outcome solve_flow(const Limits& limits);

  // Takes a flow that has not settled so many iterations further, and makes it conserve mass, so that a
  // temperature can be solved in it. Gives `stalled`, unless it is stopped or diverges.
  Outcome sample_flow(int iterations);

  // Frees the flow solver's memory. A flow that has converged does that itself.
  void end_flow() { flow_.reset(); }

  // In the present flow.
  Heat solve_heat(const Limits& limits);

  [[nodiscard]] int iterations() const { return iterations_; }  // of both stages
  // The fields' relative change in the last iteration of the flow.
  [[nodiscard]] double flow_change() const { return flow_change_; }
  // Settling::fluctuation of the flow, when it last stalled.
  [[nodiscard]] double fluctuation() const { return fluctuation_; }

 private:
  Observation iterate_flow();
  void couple(const FlowResiduals& residuals);
  bool start_again_safely(bool blew_up);
  Outcome balance_mass(const Limits& limits);

  Model& model_;
  HeatProperties properties_;
  Watchers watchers_;
  std::unique_ptr<FlowSolver> flow_;
  std::shared_ptr<EnergySolver> coupled_energy_;  // if the properties vary
  double flow_change_ = 0;
  double fluctuation_ = 0;
  double density_change_ = 1;  // relative, in the last iteration of that solver
  int iterations_ = 0;
};

}  // namespace finflow::solver
