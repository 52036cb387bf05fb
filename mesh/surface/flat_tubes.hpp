// What all corrugated fins between flat tubes share.
#pragma once

#include "mesh/surface/kinds.hpp"

namespace finflow::mesh {

// Of rectangular channels, with the cut edges if the fin is cut into strips.
SurfaceAreas flat_tube_areas(const SurfaceDimensions& surface, std::optional<double> strip_length = {});

// From a flat tube's middle to the air [m]. The folds of the fin lie on the tube.
double flat_tube_wall(const SurfaceDimensions& surface);

// The tube, and a grid along x and y. Half a tube lies along y = 0, and the far side is midway between two
// tubes.
Blueprint between_flat_tubes(const SurfaceDimensions& surface);

}  // namespace finflow::mesh
