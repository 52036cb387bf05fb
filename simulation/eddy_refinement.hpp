#pragma once

#include "simulation/refinement.hpp"

namespace finflow {

// Meets the case's accuracy with the steady flow, in time, or with whichever of them the flow needs. If that
// is out of reach, the result says so in a warning. The last solve is always one of those that it comes from.
Result refine_to_accuracy(const Case& coil, const GridSolver& solver);

}  // namespace finflow
