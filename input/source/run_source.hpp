#pragma once

#include <nlohmann/json_fwd.hpp>

#include "base/diagnostic/error.hpp"
#include "correlations/correlation.hpp"

namespace finflow {

// Completes `blank` from the contents of a result.json or a curve.json. Throws InputError if they have no
// result for this surface, and the JSON library's exceptions if they are damaged.
SurfaceCorrelation simulated_air_side(const nlohmann::json& contents, const mesh::SurfaceDimensions& surface,
                                      const Place& place, const SurfaceCorrelation& blank);

}  // namespace finflow
