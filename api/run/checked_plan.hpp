#pragma once

#include "base/input/document.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// Plans a run on `ranks` ranks, `local_ranks` of them on this machine. Needs no MPI.
// Throws InputError if the solver cannot take the case, or this machine its share of the memory.
Plan checked_plan(const Document& document, const Case& coil, bool grid_study = false, int ranks = 1,
                  int local_ranks = 1);

}  // namespace finflow
