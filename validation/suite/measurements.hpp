// The files of measurements that --data names.
#pragma once

#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "mesh/surface/dimensions.hpp"

namespace finflow::validation {

// coefficient * Re^exponent
struct ReynoldsFit {
  double coefficient = 0;
  double exponent = 0;
};

// NaN without a fit.
inline double fitted_value(const std::optional<ReynoldsFit>& fit, double reynolds) {
  return fit ? fit->coefficient * std::pow(reynolds, fit->exponent) : NAN;
}

// One coil of Kang, Li, Li, Xin and Tao (1994), with the authors' fits to its tests.
struct KangCoil {
  std::string name;
  mesh::SurfaceDimensions surface;
  std::optional<ReynoldsFit> nu;  // none where the file's note says not to use it
  std::optional<ReynoldsFit> f;   // on the collar diameter, with entrance and exit losses
};

// From kang1994_plain_fin_fits.csv in `folder`; docs/method/validation.md lists its columns. Throws
// InputError.
std::vector<KangCoil> read_kang_fits(const std::filesystem::path& folder);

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
// docs/method/validation.md lists their columns. Throws InputError.
std::vector<CorePoint> read_kays_london(const std::filesystem::path& folder);

}  // namespace finflow::validation
