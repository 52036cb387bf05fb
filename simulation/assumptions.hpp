// What the model takes for granted. Each warning names an assumption that fails for this case.
#pragma once

#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"

namespace finflow {

// Below this solver::eddy_reynolds, a steady flow is also the mean in time. Periodic cores begin to oscillate
// at 6 or more: see docs/method/eddies.md.
inline constexpr double calm_eddy_reynolds = 4.5;

// Whether a steady solve has found a flow that is not calm, or none that settles.
bool may_shed_eddies(const Result& steady);

// A case that chooses its time model is transient from the start, if its Re alone makes the flow between the
// fins turbulent. Any other is returned as it is.
Case transient_if_turbulent(Case coil);

// On the fin gap, and the velocity in the narrowest section.
double gap_reynolds(const Case& coil);

// Fast air between plate fins on staggered tubes turns turbulent. Four grids in a row can miss that, and
// agree on a flow that only sways. This is the share by which Nu may then be higher, given the unrest of the
// first rows and that of the deep ones. See docs/validation/eddies.md.
double gain_by_turbulence(const Case& coil, double entry_unrest, double deep_unrest);

// The warning of that gain.
Diagnostic turbulence_in_doubt(const Case& coil, double gain);

// How to follow this case in time, as a detail of a warning or of advice.
Diagnostic transient_setting(const Case& coil);

// Those that the inputs decide.
Diagnostics warnings_of_case(const Case& coil);

// Those that only the solution shows.
Diagnostics warnings_of_result(const Case& coil, const Result& result);

}  // namespace finflow
