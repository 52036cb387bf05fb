// What a run hands to a caller of the library in memory.
#pragma once

#include "api/finflow.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// Adds the table "history", and the fields if they are wanted and were taken.
Answer with_arrays(Answer answer, const Simulation& simulation, bool fields);

}  // namespace finflow
