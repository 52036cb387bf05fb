#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>

#include "base/diagnostic/error.hpp"
#include "correlations/correlation.hpp"

namespace finflow {

// The air side that a curve.json of runs gives. `law_of` gives that of one run, or throws InputError if the
// run has no result or is of another surface. Between neighbours j and f follow a power of Re, and beyond the
// ends the law of the last run. A prediction repeats the warnings of the runs that it uses.
SurfaceCorrelation curve_air_side(const nlohmann::json& curve, const mesh::SurfaceDimensions& surface,
                                  const std::function<SurfaceCorrelation(const nlohmann::json&)>& law_of,
                                  const Place& place);

}  // namespace finflow
