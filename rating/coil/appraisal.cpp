#include <algorithm>
#include <array>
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

void scale_factor(std::optional<SurfaceCorrelation>& law, AirSideFactor factor, double scale) {
  const bool is_heat = factor == AirSideFactor::heat_transfer;
  if (!law || !(is_heat ? law->j : law->f_fanning)) return;
  const auto scaled = [given = *law, factor, scale](const Symbols& x) {
    return scale * common_factor(given, x, factor).value_or(NAN);
  };
  (is_heat ? law->j : law->f_fanning) = scaled;
  if (is_heat) law->j_includes_efficiency = false;
}

bool is_beyond_model(const Diagnostics& warnings) {
  return std::ranges::any_of(
      std::array{"compressible_air_in_coil"_code, "beyond_mean_properties"_code, "flue_gas_condenses"_code,
                 "flue_gas_radiates"_code, "condensate_may_freeze"_code, "wet_fins_rated_dry"_code},
      [&](const Code& code) { return has_code(warnings, code); });
}

// Of the heat rate by j, or of the air's drop by f. The coil is rated again at each end of the factor's band.
Band band_of(const Appraisal& appraisal, AirSideFactor factor) {
  const Rating& rating = appraisal.rating;
  if (is_beyond_model(rating.warnings)) return {.basis = {Diagnostic("no_band_beyond_model"_code)}};
  const bool is_heat = factor == AirSideFactor::heat_transfer;
  const auto dry = is_heat ? &AirSideChoice::heat : &AirSideChoice::friction;
  const auto figure = is_heat ? &Rating::heat_rate : &Rating::air_pressure_drop;
  const Symbols at(appraisal.rated.coil.surface, rating.streams.point);
  std::array<RatingCase, 2> extremes{appraisal.rated, appraisal.rated};
  for (RatingCase& extreme : extremes) extreme.air_side = appraisal.air_side;
  Diagnostics basis;
  for (const auto& [law, wetness] : {std::pair{dry, Wetness::dry}, {&AirSideChoice::wet, Wetness::wet}}) {
    if (rating.wet_share == (wetness == Wetness::dry ? 1 : 0)) continue;
    const Band band = factor_band((appraisal.air_side.*law).value(), at, factor, wetness);
    if (!band.ends) return band;
    add_new(basis, band.basis);
    for (const int end : {0, 1}) scale_factor(extremes[end].air_side.*law, factor, (*band.ends)[end]);
  }
  try {
    const Rating low = rate_coil(extremes[0]);
    const Rating high = rate_coil(extremes[1]);
    const auto [least, most] = std::minmax({low.*figure, rating.*figure, high.*figure});
    if (low.converged && high.converged) return {std::array{least, most}, basis};
  } catch (const InputError&) {  // as when the water would boil
    return {.basis = {Diagnostic("no_band_at_its_end"_code)}};
  }
  return {.basis = {Diagnostic("no_band_at_its_end"_code)}};
}

void add_source_errors(Appraisal& appraisal) {
  if (has_other_errors(appraisal.rating)) return;
  if (const auto error = appraisal.air_side.friction.value().doubts.f_error)
    appraisal.air_pressure_drop_error = *error * std::abs(appraisal.rating.air_pressure_drop);
  if (const auto error = appraisal.air_side.heat.value().doubts.j_error) {
    RatingCase worse = appraisal.rated;
    worse.air_side = appraisal.air_side;
    scale_factor(worse.air_side.heat, AirSideFactor::heat_transfer, 1 / (1 + *error));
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
  appraisal.heat_rate_band = band_of(appraisal, AirSideFactor::heat_transfer);
  appraisal.air_pressure_drop_band = band_of(appraisal, AirSideFactor::friction);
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
