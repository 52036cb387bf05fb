#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "mesh/surface/dimensions.hpp"

namespace finflow::validation {

// One line of Kays and London's tables. j or f is NaN where they give none.
struct CorePoint {
  std::string name;
  mesh::SurfaceDimensions surface;
  double reynolds = 0;            // on the table's hydraulic diameter
  double hydraulic_diameter = 0;  // [m]
  double j = 0;
  double f_fanning = 0;
};

// The surfaces that finflow can simulate, from those of the kays_london_*.csv files that `folder` holds.
// docs/validation/cases.md lists their columns. Throws InputError.
std::vector<CorePoint> read_kays_london(const std::filesystem::path& folder);

}  // namespace finflow::validation
