#pragma once

#include "mesh/surface/dimensions.hpp"

namespace finflow::postproc {

// Schmidt's (1949) efficiency of a plate fin round its tubes, at the coefficient h [W/(m2 K)].
double schmidt_fin_efficiency(const mesh::SurfaceDimensions& surface, double h);

// The h [W/(m2 K)] at which surface efficiency times h equals `effective_h`, by Schmidt's efficiency.
double schmidt_coefficient(const mesh::SurfaceDimensions& surface, double effective_h);

}  // namespace finflow::postproc
