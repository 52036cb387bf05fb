#pragma once

#include "mesh/grid/grid.hpp"
#include "mesh/parallel/partition.hpp"

namespace finflow::mesh {

struct PairingRules {
  double slack = 1;  // the coarse grid may keep this many times the columns that pairing every cell would
  int halo = 1;      // depth that the coarse stencils need, in cells; no rank is left with fewer
  std::array<std::vector<double>, 2> kept_lines{};  // along x and y [m]
};

// A grid whose columns are those of a finer one, merged in ones and twos along x and y; z is kept.
//
// The narrowest cells merge first, so stretched cells coarsen along their strong coupling.
// No pair straddles two ranks.
struct PairedGrid {
  PairedGrid(const Grid& fine_grid, const Partition& fine, const PairingRules& rules);

  Grid grid;
  Partition partition;
  // By this rank's indices: the first fine cell of each coarse one, and one past the last.
  std::array<std::vector<int>, 2> starts;
};

inline double column_count(const Grid& grid) {
  return static_cast<double>(grid[X].cells()) * grid[Y].cells();
}

}  // namespace finflow::mesh
