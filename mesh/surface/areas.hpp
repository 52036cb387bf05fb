#pragma once

#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

// Exact areas [m2] of one transverse pitch by one fin pitch, over the whole depth.
struct SurfaceAreas {
  double depth = 0;  // L, along the flow [m]
  double frontal = 0;
  double minimum_flow = 0;  // Ac
  double fin = 0;           // both faces
  double total = 0;         // A: fin and exposed collar

  [[nodiscard]] double sigma() const { return minimum_flow / frontal; }
  [[nodiscard]] double hydraulic_diameter() const { return 4 * minimum_flow * depth / total; }
};

// Of whichever surface this is. Slits, louvers and winglets count as the flat fin that they are cut from.
// Waves count by their developed area if their size is given.
SurfaceAreas surface_areas(const SurfaceDimensions& surface);

// The length in Re and Nu [m]: the collar diameter of round tubes, the hydraulic diameter with any others.
double reference_length(const SurfaceDimensions& surface);

}  // namespace finflow::mesh
