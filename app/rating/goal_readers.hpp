#pragma once

#include "app/input/table.hpp"
#include "postproc/optimise/design.hpp"
#include "postproc/rating/reduction.hpp"
#include "postproc/rating/sizing.hpp"

namespace finflow::app {

// [size], [reduce] and [optimize] of a coil file.
postproc::SizingGoal read_sizing_goal(const Table& table, const postproc::RatingCase& rated);
postproc::ReductionRules read_reduction_rules(const Table& table);
postproc::DesignProblem read_design_problem(const Table& table, const postproc::RatingCase& reference);

}  // namespace finflow::app
