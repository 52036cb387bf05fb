#pragma once

#include "simulation/simulate.hpp"

namespace finflow {

// On one core, to within a factor of about three. NaN for the textbook algorithm.
double likely_seconds(const Case& coil, const Plan& plan);

// Whether the plan warns that the steady iteration may find no steady flow.
bool may_not_settle(const Case& coil, const Plan& plan);

// Such a run may go on to its limit of 1000 iterations, where 40 are usual.
inline constexpr double unsettled_cost_factor = 25;

}  // namespace finflow
