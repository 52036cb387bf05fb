#pragma once

#include <functional>
#include <limits>

#include "solver/energy/energy_solver.hpp"
#include "solver/flow/flow_solver.hpp"

namespace finflow::solver {

enum class Outcome {
  converged,     // to the tolerance, or to round-off if that is larger
  stalled,       // the changes stay large
  almost_still,  // they stay above the tolerance, but below `still_level`
  unbalanced,    // the flow has settled, but its mass does not balance
  out_of_iterations,
  diverged,
  stopped,
};

inline constexpr double still_level = 1e-5;

struct Limits {
  double tolerance = 1e-5;  // relative, on the watched figure and on the field
  int max_iterations = 500;
  // After so many iterations, a flow that still changes much and is not calming down counts as stalled.
  int patience = std::numeric_limits<int>::max();
  double mass_tolerance = FlowSolver::mass_tolerance;  // see FlowSolver::conserve_mass
  double imbalance_share = 0.05;                       // of the tolerance, to which the heat must balance
  double field_share = 1;                              // of the tolerance, to which the fields must settle
};

// A watcher's answer after each iteration. It must be the same on all ranks.
struct Observation {
  double figure = 1;  // that has to settle
  bool stop = false;
  double change = 0;  // of whatever the watcher iterates along, relative to its size
};

// Iterates until the flow has settled, and then makes it conserve mass to round-off. When the iteration
// stalls or blows up it goes on more cautiously, a few times, before giving up.
Outcome converge(FlowSolver& flow, const Limits& limits,
                 const std::function<Observation(const FlowResiduals&)>& watch);

// Iterates until the temperature has settled and the heat balances.
Outcome converge(EnergySolver& energy, const Limits& limits,
                 const std::function<Observation(const EnergyResiduals&)>& watch);

}  // namespace finflow::solver
