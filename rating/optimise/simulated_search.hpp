// The search for an optimum where each j and f costs a simulation. A surrogate of the two stands in for a
// correlation, and is refined where the optimum may lie.
#pragma once

#include "correlations/sources/sources.hpp"
#include "rating/optimise/exploration.hpp"

namespace finflow {

// The simulation of one design.
struct Trial {
  enum class Stage { spread, refinement, confirmation };

  Stage stage = Stage::spread;
  std::vector<double> values{};
  double reynolds = 0;
  // The simulator sets these.
  std::string id{};
  std::string status{};
  std::optional<SimulatedPoint> point{};  // none unless it has converged
  Diagnostics advice{};
};

// Simulates some at once; those of the confirmation at a tighter accuracy. Returns false if it was stopped.
using Simulator = std::function<bool(std::vector<Trial>&)>;

struct ConfirmedDesign {
  Appraisal appraisal;
  double objective = 0;
  bool feasible = false;  // within the error bars
};

struct SimulatedSearch {
  std::vector<Trial> trials{};
  std::optional<Diagnostic> failure{};  // why there is no space
  Diagnostics advice{};                 // on that
  std::optional<DesignSpace> space{};   // on the last surrogate
  Exploration found{};  // in that space, but its optimum is the confirmed one, if there is one
  double possible_gain =
      NAN;  // in the objective, were the surrogate two deviations off where that helps most
  std::optional<ConfirmedDesign> reference{};
  std::optional<ConfirmedDesign> optimum{};
  Diagnostics warnings{};

  [[nodiscard]] bool is_confirmed() const { return optimum && optimum->feasible; }
};

// Makes no more than the problem's most_simulations. The same results always lead to the same next trials.
SimulatedSearch search_by_simulation(const DesignProblem& problem, const Simulator& simulate,
                                     const std::function<void(const Diagnostic&)>& announce);

}  // namespace finflow
