#pragma once

#include "base/input/table.hpp"
#include "rating/coil/reduction.hpp"
#include "rating/coil/sizing.hpp"
#include "rating/optimise/design.hpp"

namespace finflow {

// [size], [reduce] and [optimize] of a coil file.
SizedDimension read_sized_dimension(const Table& table);
SizingGoal read_sizing_goal(const Table& table, const RatingCase& rated);
ReductionRules read_reduction_rules(const Table& table);
DesignProblem read_design_problem(const Table& table, const RatingCase& reference);

}  // namespace finflow
