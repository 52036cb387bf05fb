// Finds the source of j and f that a user names, and reads what `correlate` sets the correlations beside.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/diagnostic/error.hpp"
#include "base/diagnostic/json.hpp"
#include "correlations/sources/sources.hpp"
#include "input/case/input_file.hpp"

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

// From the JSON of a result. Throws InputError if the run has no result, or is of another surface.
SimulatedPoint read_simulated_point(const Json& json, const std::string& file,
                                    const mesh::SurfaceDimensions& surface, const Place& place);

struct CorrelatedCase {
  Symbols at;  // of a coil, at its inlet
  bool periodic = false;
  std::string file;
  Diagnostics unit_readings;
};

CorrelatedCase read_correlated_case(const InputFile& input);

// Those that `with` names, or else all of the catalogue for this surface. Throws InputError if there is none.
std::vector<SurfaceCorrelation> correlations_for(const CorrelatedCase& given,
                                                 const std::vector<std::string>& with);

// Throws InputError unless a correlation that was asked for by name gives its numbers.
void require_values(const SurfaceCorrelation& law, const Symbols& at);

}  // namespace finflow
