// A field's values on their way to another rank or grid.
#pragma once

#include <functional>
#include <vector>

#include "mesh/grid/grid.hpp"
#include "mesh/parallel/partition.hpp"

namespace finflow::mesh {

// Place of a cell in a box's values, which run [x][z][y] with y fastest.
inline Index place_in_box(const Box& box, int i, int j, int k) {
  return (Index{i - box.begin[X]} * box.size(Z) + k - box.begin[Z]) * box.size(Y) + j - box.begin[Y];
}

// A field's owned values, without ghosts.
std::vector<double> owned_values(const Layout& layout, const Field<double>& field);

// Collective. Each rank names a box of the grid and gets its values from whichever ranks own them.
std::vector<double> gather_box(const Partition& partition, const std::vector<double>& owned,
                               const Box& wanted);

// Gives a box of a stored field's values, ordered [x][z][y]. NaN marks a cell that has none.
using BoxReader = std::function<std::vector<double>(const Box&)>;

// Interpolates a field at `location` (an axis or centred) from another grid, linearly. Calls `read` once.
// The other grid is stretched to span the same box.
void resample(const Grid& from, const BoxReader& read, const Grid& to, const Partition& partition,
              int location, Field<double>& field);

}  // namespace finflow::mesh
