#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/diagnostic/error.hpp"
#include "correlations/correlation.hpp"

namespace finflow {

// The published correlations, and then finflow's own, which is never a default.
const std::vector<SurfaceCorrelation>& catalogue();

// From the catalogue. Throws InputError at `place` if there is none of that name.
const SurfaceCorrelation& named_correlation(const std::string& name, const Place& place);

// A published correlation by its name, a file written by `fit`, the result.json of a run or the curve.json of
// several (or the folder of any). A relative path starts at `folder`. Refuses one that is not for this
// surface.
SurfaceCorrelation load_air_side(const std::string& name_or_file, const std::filesystem::path& folder,
                                 const mesh::SurfaceDimensions& surface, const Place& place);

}  // namespace finflow
