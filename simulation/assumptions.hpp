// What the model takes for granted. Each warning names an assumption that fails for this case.
#pragma once

#include "mesh/surface/blueprint.hpp"
#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"

namespace finflow {

// Whether Re is beyond the range in which transient runs have confirmed the steady model.
bool may_shed_eddies(const Case& coil);

// How to follow this case in time, as a detail of a warning or of advice.
Diagnostic transient_setting(const Case& coil);

// Those that the inputs decide.
Diagnostics warnings_of_case(const Case& coil, const mesh::Blueprint& blueprint);

// Those that only the solution shows.
Diagnostics warnings_of_result(const Case& coil, const Performance& figures);

}  // namespace finflow
