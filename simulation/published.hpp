// The published correlations as the reports show them beside the CFD.
#pragma once

#include <vector>

#include "correlations/correlation.hpp"
#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"

namespace finflow {

// NaN where the source has no value.
struct PublishedFigures {
  double nu = 0;
  double f_collar = 0;
  Prediction prediction;
};

// Those for this kind of dry surface, less the implausible ones; the least out of range first.
std::vector<const SurfaceCorrelation*> comparable_correlations(const Case& coil, double re);

PublishedFigures published_figures(const SurfaceCorrelation& correlation, const Case& coil, double re);

// What to compare the correlation's f with: most are fitted to tests, which include the end losses.
double comparable_friction(const SurfaceCorrelation& correlation, double f_collar, double dp_core,
                           double dp_total);

// A run beside the correlation that a rating of the same coil would use. NaN where that has no value.
struct PublishedComparison {
  std::string name;
  bool in_range = false;
  double nu = 0;
  double nu_deviation = 0;  // the run's over the correlation's, less 1
  std::string friction_name;
  bool friction_in_range = false;
  bool f_includes_end_losses = true;
  double f_fanning = 0;
  double run_f_fanning = 0;  // with the end losses if the correlation's has them
};

// Nothing if no correlation covers the surface or the fluid.
std::optional<PublishedComparison> compare_with_published(const Case& coil, const Performance& figures);

}  // namespace finflow
