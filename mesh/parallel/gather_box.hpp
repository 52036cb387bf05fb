#pragma once

#include <vector>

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

}  // namespace finflow::mesh
