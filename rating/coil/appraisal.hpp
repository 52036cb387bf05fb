// All that is told of one rating. A search does without it, as it costs more than the rating itself.
#pragma once

#include <optional>

#include "rating/coil/rating.hpp"

namespace finflow {

// The same coil by the log-mean difference and its correction factor.
struct LmtdRating {
  double heat_rate = 0;
  double log_mean_difference = 0;
  std::optional<double> correction;  // none where the coil is so deep that the temperatures no longer tell
};

// SI. What follows `inlet_wet_bulb` is set only if the rating has converged.
struct Appraisal {
  RatingCase rated;
  Rating rating;
  double inlet_wet_bulb = 0;

  AirSideChoice air_side{};  // with the defaults filled in
  double outlet_wet_bulb = 0;
  std::optional<double> outlet_relative_humidity{};  // none where the saturation pressure is not known
  double u = 0;                                      // on the air-side area
  double fin_efficiency = 0;                         // dry
  std::optional<LmtdRating> lmtd{};                  // none if the coil is wet
  // What the errors of a run or a fit behind the air side mean for the coil.
  std::optional<double> heat_rate_error{};
  std::optional<double> air_pressure_drop_error{};
};

Appraisal appraise(const RatingCase& rated, const Rating& rating);

// The same coil by the default correlations. None if it is rated by those already, or if they give no result.
std::optional<Rating> rating_by_defaults(RatingCase rated);

}  // namespace finflow
