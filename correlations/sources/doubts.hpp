// What the air sides from fits and from runs have in common.
#pragma once

#include "correlations/correlation.hpp"

namespace finflow {

// Whether the warning says only that real air would differ, which a rating allows for, or is an old file's
// harmless remark.
bool is_moot_in_rating(const Code& code);

// Sets the uncertainty from the errors in `doubts`, and warns of a large one. `basis` says how they were
// found, or that there are none. For a simulated surface, the finding of the validation follows.
void state_uncertainty(SurfaceCorrelation& law, const Diagnostic& basis,
                       const mesh::SurfaceDimensions* simulated);

}  // namespace finflow
