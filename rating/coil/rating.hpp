#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "base/diagnostic/diagnostic.hpp"
#include "correlations/band.hpp"
#include "rating/coil/streams.hpp"

namespace finflow {

// SI. Heat rates are positive whichever way the heat flows.
struct Rating {
  bool converged = false;
  double heat_rate = 0;
  double sensible_heat = 0;
  double condensate = 0;                     // [kg/s]
  double wet_share = 0;                      // of the fin area
  std::optional<double> wet_fin_efficiency;  // the mean over that share
  MoistAir air_outlet;
  double water_outlet_temperature = 0;
  TemperatureSpan bore;       // of the wall that the water touches
  TemperatureSpan fin_roots;  // of a coil in flue gas
  double effectiveness = 0;   // the heat rate over greatest_heat_rate

  Streams streams;  // at the final temperatures
  double j = 0;
  double f_fanning = 0;
  double h = 0;               // air side, clean
  double air_resistance = 0;  // with fouling, by the dry fin efficiency [K/W]
  double ua = 0;              // likewise

  double air_pressure_drop = 0;
  double fan_power = 0;

  std::string heat_correlation;
  std::string friction_correlation;
  std::string wet_correlation;  // empty when none had a part
  bool in_range = true;
  bool doubts_air_side = false;  // a warning, other than of the size of their errors, bears on j or f
  Diagnostics warnings;

  [[nodiscard]] double latent_heat() const { return heat_rate - sensible_heat; }
  [[nodiscard]] double ntu() const { return ua / std::min(streams.air_capacity(), streams.water_capacity); }
  [[nodiscard]] double water_pressure_drop() const {
    return streams.water ? streams.water->pressure_drop : 0;
  }
};

// By effectiveness and NTU where the coil is dry, and by the enthalpy method where it is not.
// Throws InputError.
Rating rate_coil(const RatingCase& rated);

// That of an endless counterflow coil, at which one stream leaves at the other's inlet temperature [W].
double greatest_heat_rate(const RatingCase& rated);

// The same coil by the log-mean difference and its correction factor.
struct LmtdRating {
  double heat_rate = 0;
  double log_mean_difference = 0;
  std::optional<double> correction;  // none where the coil is so deep that the temperatures no longer tell
};

// All that is told of one rating. A search does without it, as it costs more than the rating itself.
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
  // What the errors of a run or a fit behind the air side mean for the coil. None if there are others.
  std::optional<double> heat_rate_error{};
  std::optional<double> air_pressure_drop_error{};
  // Where a real coil is expected, as far as its j and f go.
  Band heat_rate_band{};
  Band air_pressure_drop_band{};
};

Appraisal appraise(const RatingCase& rated, const Rating& rating);

// The same coil by the default correlations. None if it is rated by those already, or if they give no result.
std::optional<Rating> rating_by_defaults(RatingCase rated);

}  // namespace finflow
