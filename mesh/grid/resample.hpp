#pragma once

#include <functional>

#include "mesh/grid/grid.hpp"
#include "mesh/parallel/partition.hpp"

namespace finflow::mesh {

// Gives a box of a stored field's values, ordered [x][z][y]. NaN marks a cell that has none.
using BoxReader = std::function<std::vector<double>(const Box&)>;

// Interpolates a field at `location` (an axis or centred) from another grid, linearly. Calls `read` once.
// The other grid is stretched to span the same box.
void resample(const Grid& from, const BoxReader& read, const Grid& to, const Partition& partition,
              int location, Field<double>& field);

}  // namespace finflow::mesh
