#include "mesh/geometry/flow_grids.hpp"

namespace finflow::mesh {

std::vector<FlowGrid> flow_grids(const Domain& domain, const Partition& partition,
                                 const std::function<double(double)>& viscosity, bool coarser) {
  constexpr int fewest_across = 5;
  constexpr double least_gain = 1.3;
  std::vector<FlowGrid> grids;
  grids.push_back({domain.grid, partition, flow_metrics(domain, partition, viscosity), {}});

  PairingRules rules{.slack = 1.2, .halo = 2};
  for (const Plate& plate : domain.plates) {
    for (const Axis axis : {X, Y})
      rules.kept_lines[axis].insert(rules.kept_lines[axis].end(), {plate.low[axis], plate.high[axis]});
  }
  if (domain.shear) std::ranges::copy(domain.shear->crests, std::back_inserter(rules.kept_lines[X]));
  Domain coarse = domain;
  // Steps would misplace the tubes more on each coarser grid.
  coarse.walls = WallModel::cut_cells;
  coarse.cell_cuts.reset();
  while (coarser) {
    const PairedGrid paired(grids.back().grid, grids.back().partition, rules);
    const int across = paired.grid[Y].cells();
    if (across < std::min(fewest_across, domain.grid[Y].cells()) ||
        paired.grid[X].cells() < 2 * fewest_across)
      break;
    if (column_count(paired.grid) * least_gain > column_count(coarse.grid)) break;
    coarse.grid = paired.grid;
    grids.push_back(
        {paired.grid, paired.partition, flow_metrics(coarse, paired.partition, viscosity), paired.starts});
  }
  return grids;
}

}  // namespace finflow::mesh
