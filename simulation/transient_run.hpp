#pragma once

#include "simulation/journal.hpp"

namespace finflow {

// Follows the flow and the temperature in time on one grid, until their means have settled. Saves the state,
// and then leaves the mean fields in the model, and the last ones in `instant`. `coarser` is the result of
// the transient solve whose last fields the model has started from, or null.
Result follow_in_time(const Case& coil, solver::Model& model, Journal& journal, const Result* coarser,
                      std::optional<solver::FirstGuess>& instant);

// Goes on from the last fields of that solve, for the frames of the series.
void make_frames(const Case& coil, solver::Model& model, const Result& result, const RunControl& control);

}  // namespace finflow
