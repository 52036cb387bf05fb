#include <cmath>

#include "correlations/efficiency.hpp"
#include "rating/coil/air_side.hpp"
#include "rating/coil/rating.hpp"

namespace finflow {
namespace {

void add_lmtd_rating(Appraisal& appraisal) {
  constexpr double same_heat_rate = 1e-4;
  Rating& rating = appraisal.rating;
  const DryExchanger exchanger = dry_exchanger(appraisal.rated, rating.streams, rating.h);
  const double heat = heat_by_lmtd(exchanger);
  const Terminals ends = exchanger.terminals(heat);
  appraisal.lmtd = LmtdRating{
      .heat_rate = std::abs(heat),
      .log_mean_difference = ends.log_mean_difference(),
      .correction = lmtd_correction(exchanger.circuitry, ends, 2 * exchanger.ua / exchanger.air_capacity)};
  if (std::abs(std::abs(heat) / rating.heat_rate - 1) > same_heat_rate)
    rating.warnings.push_back({"rating_methods_differ"_code, {}, {.key = "coil.arrangement"}});
}

// The errors of a source hold for its own surface and flows, dry, and while nothing else is in doubt.
bool has_other_errors(const Rating& rating) {
  return !rating.in_range || rating.wet_share > 0 || rating.doubts_air_side;
}

void add_source_errors(Appraisal& appraisal) {
  if (has_other_errors(appraisal.rating)) return;
  if (const auto error = appraisal.air_side.friction.value().doubts.f_error)
    appraisal.air_pressure_drop_error = *error * std::abs(appraisal.rating.air_pressure_drop);
  if (const auto error = appraisal.air_side.heat.value().doubts.j_error) {
    RatingCase worse = appraisal.rated;
    worse.air_side = appraisal.air_side;
    Formula& j = worse.air_side.heat.value().j;
    j = [given = j, factor = 1 + *error](const Symbols& x) { return given(x) / factor; };
    appraisal.heat_rate_error = std::abs(appraisal.rating.heat_rate - rate_coil(worse).heat_rate);
  }
}

}  // namespace

Appraisal appraise(const RatingCase& rated, const Rating& rating) {
  const double pressure = rated.air.pressure;
  Appraisal appraisal{rated, rating, wet_bulb_temperature(rated.air.inlet, pressure)};
  if (!rating.converged) return appraisal;
  appraisal.air_side = settled_air_side(rated);
  appraisal.outlet_wet_bulb = wet_bulb_temperature(rating.air_outlet, pressure);
  if (!rated.air.flue_gas && rating.air_outlet.temperature <= saturation_max_temperature)
    appraisal.outlet_relative_humidity = relative_humidity(rating.air_outlet, pressure);
  appraisal.u = rating.ua / rated.coil.air_side_area();
  appraisal.fin_efficiency = customary_fin_efficiency(rated.coil.surface, rating.h);
  if (rating.wet_share == 0) add_lmtd_rating(appraisal);
  add_source_errors(appraisal);
  return appraisal;
}

std::optional<Rating> rating_by_defaults(RatingCase rated) {
  if (!rated.air_side.heat && !rated.air_side.friction) return std::nullopt;
  rated.air_side.heat = rated.air_side.friction = std::nullopt;
  try {
    const Rating rating = rate_coil(rated);
    return rating.converged ? std::optional(rating) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;  // none covers this surface
  }
}

}  // namespace finflow
