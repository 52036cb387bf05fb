#pragma once

#include <optional>

#include "mesh/geometry/domain.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

struct GridRequest {
  WallModel walls = WallModel::cut_cells;
  double reynolds = 0;  // on the collar; sets the boundary layers' thickness
  double prandtl = 0;
  double resolution = 1;
  bool whole_pitch = false;
  std::optional<Counts> cells{};  // overrides the resolution
};

// Half a transverse pitch of round tubes through plate fins. The fin runs from x = 0 to its depth, with
// 1.5 depths of open air before it and 5 behind. The ends of the rows are grid lines.
Domain plain_fin_domain(const SurfaceDimensions& surface, const GridRequest& request);

// The cell counts of that domain, without placing its lines.
Counts plain_fin_cells(const SurfaceDimensions& surface, const GridRequest& request);

// The resolution that the boundary layers need; 1 up to the Reynolds number that the standard grid follows.
double plain_fin_resolution_needed(const GridRequest& request);

// The fewest cells that may be asked for.
Counts plain_fin_fewest_cells(const SurfaceDimensions& surface, const GridRequest& request);

}  // namespace finflow::mesh
