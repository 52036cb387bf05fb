// A fitted correlation as the air side of a rating.
#pragma once

#include "correlations/correlation.hpp"
#include "correlations/fit/correlation.hpp"

namespace finflow {

// It is named for its file. Throws InputError at `place` if it is not for this surface.
SurfaceCorrelation fitted_air_side(const FittedCorrelation& fits, const mesh::SurfaceDimensions& surface,
                                   const Place& place);

// The catalogue's own law, from the fit of cases/large-tubes.
SurfaceCorrelation large_tubes_law(FittedCorrelation fits);

}  // namespace finflow
