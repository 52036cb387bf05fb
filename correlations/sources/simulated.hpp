// Runs as the air side of a rating.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "correlations/correlation.hpp"
#include "correlations/property_ratio.hpp"

namespace finflow {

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

}  // namespace finflow
