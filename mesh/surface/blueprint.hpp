#pragma once

#include <optional>

#include "mesh/geometry/domain.hpp"
#include "mesh/grid/grading.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

struct GridRequest {
  WallModel walls = WallModel::cut_cells;
  double reynolds = 0;  // on the reference length; sets the boundary layers' thickness
  double prandtl = 0;
  double resolution = 1;
  bool whole_pitch = false;
  std::optional<Counts> cells{};  // overrides the resolution
  double resolved_wake = 0;  // the length behind the rows in which the cells stay fine enough for eddies [m]
  double accuracy = 0.02;    // relative; a simpler shape may stand for the fin if it keeps to this
  bool for_eddies = false;   // the cells are shared out for a flow in time
  // Those of a stored grid, which override the cells.
  std::optional<std::array<std::vector<double>, 3>> lines{};
};

// The solids of half a transverse pitch of a surface, and the grid that they want. The rows begin at x = 0,
// and their ends are grid lines.
struct Blueprint {
  std::array<std::vector<Segment>, 3> segments{};
  Periodic periodic{};
  Shapes tubes{};
  std::vector<Plate> plates{};
  std::shared_ptr<const Sheet> sheet{};
  std::shared_ptr<const Shear> shear{};
  std::function<void(Domain&)> finish{};  // optional; adds solids that depend on the grid

  bool converges_smoothly = false;  // as whole flat fins do; cut and formed ones scatter from grid to grid
  double vortex_factor =
      1;  // above 1 where vortices carry much heat from row to row, and Nu converges slowly
  double least_resolution = 0;   // below which the cells are thicker than the sheet
  double resolution_needed = 1;  // by the boundary layers
};

// In a periodic coil the rows are all; otherwise this adds 1.5 `scale` of open air before them and 5 behind,
// after Xie, Wang and Sunden (2009).
void add_open_air(Blueprint& blueprint, double scale, const Spacing& before, const Spacing& behind);

// Mirrors the z segments of half a fin pitch about their upper end.
void complete_pitch(Blueprint& blueprint);

// The cell counts of a domain, without placing its lines.
Counts cell_counts(const Blueprint& blueprint, const GridRequest& request);

// That of a request. If it gives the cells, the coarsest axis counts.
double resolution_of(const Blueprint& blueprint, GridRequest request);

// The fewest cells that may be asked for.
Counts fewest_cells(const Blueprint& blueprint);

Domain build_domain(const Blueprint& blueprint, const GridRequest& request);

}  // namespace finflow::mesh
