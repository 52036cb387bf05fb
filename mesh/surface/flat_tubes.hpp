// What all corrugated fins between flat tubes share.
#pragma once

#include "mesh/surface/kinds.hpp"

namespace finflow::mesh {

// Of rectangular channels, with the cut edges if the fin is cut into strips.
SurfaceAreas flat_tube_areas(const SurfaceDimensions& surface, std::optional<double> strip_length = {});

}  // namespace finflow::mesh
