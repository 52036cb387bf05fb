// Fits and runs as the air side of a rating.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "correlations/correlation.hpp"
#include "correlations/fit/correlation.hpp"
#include "correlations/property_ratio.hpp"

namespace finflow {

// Whether the warning says only that real air would differ, which a rating allows for, or is one that a
// rating checks at its own temperatures, or is an old file's harmless remark.
bool is_moot_in_rating(const Code& code);

// Sets the uncertainty from the errors in `doubts`, and warns of a large one. `basis` says how they were
// found, or that there are none. For a simulated surface, the finding of the validation at these Re follows.
void state_uncertainty(SurfaceCorrelation& law, const Diagnostic& basis,
                       const mesh::SurfaceDimensions* simulated, const std::vector<double>& reynolds);

// It is named for its file. Throws InputError at `place` if it is not for this surface.
SurfaceCorrelation fitted_air_side(const FittedCorrelation& fits, const mesh::SurfaceDimensions& surface,
                                   const Place& place);

// The catalogue's own laws, from cases/large-tubes: that for any flow, and the closer fit of its steady
// flows.
SurfaceCorrelation large_tubes_law();
SurfaceCorrelation steady_large_tubes_law(FittedCorrelation fits);

struct SimulatedPoint {
  mesh::SurfaceDimensions surface;
  AirSidePoint flow;
  double j = 0;
  double f_fanning = 0;  // with the end losses
  bool unsteady = false;
  SourceDoubts doubts{};
  Code error_basis{};  // how the errors in `doubts` were found, or that there are none
  std::optional<RunTemperatures> temperatures{};  // none with constant properties
};

// Throws InputError at `place` unless the run, from the file `name`, gives j and f for this surface.
void require_usable(const SimulatedPoint& run, const std::string& name,
                    const mesh::SurfaceDimensions& surface, const Place& place);

// From one or more usable runs that differ only in their flow. Between neighbours j and f follow a power of
// Re, and beyond the ends the trend of a published correlation. A prediction repeats the warnings of the runs
// that it uses.
SurfaceCorrelation simulated_air_side(std::vector<SimulatedPoint> runs, const std::string& name,
                                      const mesh::SurfaceDimensions& surface);

// Where to simulate next so that a rating at `re` is in range, or none if runs at `simulated` serve it. Of
// the flows that are `wanted` too, one more run serves as many as it can.
std::optional<double> next_reynolds(const std::vector<double>& simulated, double re,
                                    const std::vector<double>& wanted);

// The air side near this Re, from at least one run of this surface with any number of rows. Each number of
// rows gets j and f from the runs that are nearest to it, but only the surface's own number is in range.
SurfaceCorrelation nearest_runs_air_side(const std::vector<SimulatedPoint>& runs, double re,
                                         const std::string& name, const mesh::SurfaceDimensions& surface);

// The default, or else a rough law of compact surfaces. It serves only to find the flow to simulate.
SurfaceCorrelation guessed_air_side(const Symbols& x, AirSideFactor factor);

}  // namespace finflow
