// Small coils with formed fins, as in validation/openfoam/cases.
#pragma once

#include "validation/suite/coils.hpp"

namespace finflow::validation {

// Two banks of louvers on one row of flat tubes. Lengths in mm.
struct LouverDrawing {
  double depth, tube_thickness, fin_height, fin_pitch, fin_thickness;
  double louver_pitch, louver_length, degrees;
  double fin_conductivity = 200;
};
mesh::SurfaceDimensions louver_surface(const LouverDrawing& drawing);

mesh::SurfaceDimensions sine_core();
mesh::SurfaceDimensions short_louver_core();
mesh::SurfaceDimensions winglet_coil();

}  // namespace finflow::validation
