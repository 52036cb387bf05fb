#pragma once

#include "simulation/journal.hpp"

namespace finflow {

// Solves the flow and then the temperature on one grid. Fills the result's status, advice, figures and
// traffic.
Result solve_on_grid(const Case& coil, solver::Model& model, Journal& journal);

}  // namespace finflow
