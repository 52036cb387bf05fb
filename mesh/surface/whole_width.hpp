#pragma once

#include "mesh/geometry/domain.hpp"

namespace finflow::mesh {

// Joins a domain that begins at y = 0 to its mirror image about its upper side, and makes y periodic. Wakes
// can then swing from side to side. Each tube must be centred on one of the two sides.
Domain whole_width(const Domain& half);

}  // namespace finflow::mesh
