#pragma once

#include "mesh/geometry/metrics.hpp"
#include "mesh/grid/pairing.hpp"

namespace finflow::mesh {

// One grid of a multigrid hierarchy, with the geometry measured on it.
struct FlowGrid {
  Grid grid;
  Partition partition;
  FlowMetrics metrics;
  std::array<std::vector<int>, 2> starts;  // as in PairedGrid; empty on the finest
};

// The domain's own grid, then, if `coarser`, ever coarser ones that keep the edges of its plates.
// `viscosity` [Pa s] is a function of x.
std::vector<FlowGrid> flow_grids(const Domain& domain, const Partition& partition,
                                 const std::function<double(double)>& viscosity, bool coarser);

}  // namespace finflow::mesh
