// The published correlations as the reports show them beside the CFD.
#pragma once

#include <vector>

#include "postproc/correlations/correlation.hpp"
#include "postproc/performance/case.hpp"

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

// A fraction as "+4.2 %", or a dash.
std::string signed_percent(double fraction);

}  // namespace finflow
