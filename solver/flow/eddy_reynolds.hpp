#pragma once

#include "solver/flow/flow_state.hpp"

namespace finflow::solver {

// How near a flow is to eddies. It is the root mean square, between two x, of the rate at which the fluid
// swirls times the time that an eddy would live in that place. An eddy dies by the friction of the walls, or
// is swept out of that extent after `passage` [s], which is infinite if x is periodic. Infinite if the flow
// has blown up. Collective.
double eddy_reynolds(const mesh::FlowGrid& grid, double density, const FlowState& state,
                     const mesh::Interval& extent, double passage);

}  // namespace finflow::solver
