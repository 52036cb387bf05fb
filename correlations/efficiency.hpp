#pragma once

#include "mesh/surface/dimensions.hpp"

namespace finflow {

// Throughout, h is the air-side coefficient [W/(m2 K)] and fin tips are insulated.

// Schmidt's (1949), of a plate fin on round tubes.
double schmidt_fin_efficiency(const mesh::SurfaceDimensions& surface, double h);

// Exact, by Bessel functions, for a solid or a serrated disc. A plate fin is taken as the annulus of the same
// area and root perimeter.
double annular_fin_efficiency(const mesh::SurfaceDimensions& surface, double h);

// The model that a surface's data are customarily reduced with: Schmidt's for plate fins on round tubes,
// the straight fin between flat tubes, and the annulus for the rest.
enum class FinModel { schmidt, annular, straight };
FinModel customary_fin_model(const mesh::SurfaceDimensions& surface);
const char* fin_model_name(FinModel model);

double customary_fin_efficiency(const mesh::SurfaceDimensions& surface, double h);

// Of fin and tube together.
double surface_efficiency(const mesh::SurfaceDimensions& surface, double h);

// The h at which surface efficiency times h equals `effective_h`.
double coefficient_without_efficiency(const mesh::SurfaceDimensions& surface, double effective_h);

}  // namespace finflow
