// The effect of properties that follow the temperature, on a simulated j and f; see
// docs/method/rating.md.
#pragma once

#include "correlations/correlation.hpp"

namespace finflow {

// Of runs with variable properties [K].
struct RunTemperatures {
  double inlet = 0;
  double wall = 0;
  std::optional<double> outlet{};  // estimated if not known
};

// A simulated law that follows the temperatures of a rating. Without `variable`, it was found with constant
// properties. At a point that has no temperatures it is left as it is.
SurfaceCorrelation following_temperatures(const SurfaceCorrelation& simulated,
                                          const std::optional<RunTemperatures>& variable);

// The Re at which a rating at this point asks a law that was simulated with constant properties.
double constant_property_reynolds(const Symbols& x);

// The pressure drop of real air over that of a run with constant properties, which gave these j and f.
double likely_pressure_ratio(const Symbols& run, double j, double f_fanning, const Heating& heating);

}  // namespace finflow
