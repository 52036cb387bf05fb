#pragma once

#include "simulation/journal.hpp"

namespace finflow {

// Follows the flow and the temperature in time on one grid, until their means have settled. Saves the state,
// and then leaves the mean fields in the model. `instant` is given for the final grid: that alone makes the
// frames, and keeps its last fields there if the control asks for snapshots.
Result follow_in_time(const Case& coil, solver::Model& model, Journal& journal, const RunControl& control,
                      std::optional<Snapshot>* instant);

}  // namespace finflow
