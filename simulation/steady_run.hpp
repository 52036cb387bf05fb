#pragma once

#include "simulation/journal.hpp"
#include "solver/converge.hpp"

namespace finflow {

// What the busiest rank has sent for each of so many iterations or time steps. Collective.
Traffic traffic_since(const mesh::TrafficCount& before, const solver::Model& model, double iterations);

// Solves the flow and then the temperature on one grid. Fills the result's status, advice, figures and
// traffic.
Result solve_steady(const Case& coil, solver::Model& model, Journal& journal);

struct RoughStart {
  solver::Outcome outcome;
  double outlet_theta = 0;  // unless it was stopped or has diverged
};

// Iterates a little way towards the steady answer, which need not exist, as the start of time steps.
RoughStart approach_steady(const Case& coil, solver::Model& model, Journal& journal);

}  // namespace finflow
