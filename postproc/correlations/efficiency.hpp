#pragma once

#include "mesh/surface/dimensions.hpp"

namespace finflow::postproc {

// Throughout, h is the air-side coefficient [W/(m2 K)] and fin tips are insulated.

// Exact, by Bessel functions. A plate fin is taken as the annulus of the same area. Round tubes only.
double annular_fin_efficiency(const mesh::SurfaceDimensions& surface, double h);

// The efficiency that the surface's correlations were reduced with: Schmidt's for plate fins, the exact one
// for annular fins, and that of a straight fin between flat tubes.
double customary_fin_efficiency(const mesh::SurfaceDimensions& surface, double h);

// Of fin and tube together.
double surface_efficiency(const mesh::SurfaceDimensions& surface, double h);

// The h at which surface efficiency times h equals `effective_h`.
double coefficient_without_efficiency(const mesh::SurfaceDimensions& surface, double effective_h);

}  // namespace finflow::postproc
