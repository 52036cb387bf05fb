#pragma once

#include "mesh/surface/areas.hpp"

namespace finflow::mesh {

// Round tubes with circular fins. The fin area includes the rim.
SurfaceAreas annular_fin_areas(const SurfaceDimensions& surface);

// Corrugated fins between flat tubes: rectangular channels, with the cut edges of offset strips.
SurfaceAreas flat_tube_areas(const SurfaceDimensions& surface);

// The areas of whichever surface this is. Louvers, slits and waves count by their projected area.
SurfaceAreas surface_areas(const SurfaceDimensions& surface);

// The length in Re and Nu [m]: the collar diameter of round tubes, the hydraulic diameter between flat ones.
double reference_length(const SurfaceDimensions& surface);

}  // namespace finflow::mesh
