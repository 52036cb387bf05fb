#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "correlations/correlation.hpp"
#include "mesh/surface/parameters.hpp"

// The published formulas, one file for each kind of surface, and the vocabulary that they share.
namespace finflow::published {

std::vector<SurfaceCorrelation> plain_fins();
std::vector<SurfaceCorrelation> louvered_fins();
std::vector<SurfaceCorrelation> slit_fins();
std::vector<SurfaceCorrelation> wavy_fins();
std::vector<SurfaceCorrelation> flat_tubes();
std::vector<SurfaceCorrelation> annular_fins();

using std::log;
using std::pow;

inline constexpr double degrees_per_radian = 180 / std::numbers::pi;
inline constexpr const char* collar_definitions = "Re on the collar diameter; j; Fanning f of the whole coil";

// The most rows for a law that has stopped depending on them.
inline constexpr double deep_bank_rows = 30;

// Joins the two branches of a law, which seldom meet, while `position` goes from `from` to `to`.
inline double joined(double position, double from, double to, double lower, double upper) {
  if (position <= from) return lower;
  return position >= to ? upper : lower * pow(upper / lower, log(position / from) / log(to / from));
}

// A Scatter from what a source states, if its errors are normal: their rms, or that `share` of them lie
// within `width`. All three are percentages.
inline double from_rms(double rms) { return 0.0196 * rms; }
inline double from_share(double share, double width) {
  double deviations = 0;
  for (double step = 2; step > 1e-6; step /= 2)
    deviations += 100 * std::erf(deviations / std::numbers::sqrt2) < share ? step : -step;
  return from_rms(width / deviations);
}

// Ranges of the parameters that many sources state. These take lengths in mm and angles in degrees, as the
// sources do. A limit that is marked "added" is not the source's: it bounds a quantity that moves the
// formula, to what is usual in coils of the tested kind.
namespace range {

inline const mesh::Parameter* parameter_named(const std::string& key) {
  return &*std::ranges::find(mesh::all_parameters(), key, &mesh::Parameter::key);
}

inline Formula stored_value(const std::string& key) {
  return [parameter = parameter_named(key)](const Symbols& x) {
    return parameter->stored(x.surface).value_or(NAN);
  };
}

// The limit must read these keys from Symbols::surface. Either may be empty.
inline RangeLimit moved_by(RangeLimit limit, const std::string& key, const std::string& over = "") {
  if (!key.empty()) limit.dimension = parameter_named(key);
  if (!over.empty()) limit.over = parameter_named(over);
  return limit;
}

inline RangeLimit of(const std::string& parameter, const Formula& value, double low, double high) {
  return {parameter, value, low, high};
}

inline RangeLimit flow(const std::string& parameter, const Formula& value, double low, double high) {
  return {parameter, value, low, high, Shown::number, RangeLimit::Kind::flow};
}

inline RangeLimit angle(const std::string& parameter, const Formula& radians, double low, double high) {
  return {parameter, radians, low / degrees_per_radian, high / degrees_per_radian, Shown::angle};
}

inline RangeLimit length(const std::string& parameter, const Formula& metres, double low, double high) {
  constexpr double millimetre = 1e-3;
  return {parameter, metres, low * millimetre, high * millimetre, Shown::small_length};
}

// A length of [surface], by its key.
struct Dimension {
  const char* key;

  RangeLimit operator()(double low, double high) const {
    return moved_by(length(key, stored_value(key), low, high), key);
  }
  // For a law that does without it.
  [[nodiscard]] RangeLimit if_given(double low, double high) const {
    RangeLimit limit = (*this)(low, high);
    limit.value = [name = key, usual = limit.low](const Symbols& x) {
      return x.surface.find(name).value_or(usual);
    };
    return limit;
  }
};

inline constexpr Dimension tube_diameter{"tube_diameter"}, collar_diameter{"collar_diameter"},
    transverse_pitch{"transverse_pitch"}, longitudinal_pitch{"longitudinal_pitch"}, fin_pitch{"fin_pitch"},
    fin_thickness{"fin_thickness"}, fin_height{"fin_height"}, louver_pitch{"louver_pitch"},
    louver_length{"louver_length"}, louver_height{"louver_height"}, slit_pitch{"slit_pitch"},
    slit_height{"slit_height"}, wave_height{"wave_height"}, wave_length{"wave_length"};

// Of two dimensions.
inline RangeLimit ratio(const std::string& key, const std::string& over, double low, double high) {
  const auto value = [above = stored_value(key), below = stored_value(over)](const Symbols& x) {
    return above(x) / below(x);
  };
  return moved_by(of(key + "/" + over, value, low, high), key, over);
}

inline RangeLimit pitch_ratio(double low, double high) {
  return ratio("transverse_pitch", "longitudinal_pitch", low, high);
}

inline RangeLimit louver_angle(double low, double high) {
  return moved_by(angle("louver_angle", stored_value("louver_angle"), low, high), "louver_angle");
}

inline RangeLimit core_depth(double low, double high) {
  const auto value = [](const Symbols& x) { return x.n * x.surface.tube_depth; };
  return moved_by(length("rows*tube_depth", value, low, high), "tube_depth");
}

inline RangeLimit fin_conductivity(double low, double high) {
  return {"fin_conductivity", stored_value("fin_conductivity"), low, high, Shown::conductivity};
}

inline RangeLimit re(double low, double high) { return flow("re", &Symbols::re, low, high); }

inline RangeLimit re_hydraulic(double low, double high) {
  const auto value = [](const Symbols& x) { return x.re_on(x.dh); };
  return flow("re_hydraulic", value, low, high);
}

inline RangeLimit rows(double low, double high) {
  return {"rows", &Symbols::n, low, high, Shown::number, RangeLimit::Kind::rows};
}

}  // namespace range

inline double film_reynolds(const Symbols& x) { return x.point.film_reynolds.value_or(1); }

inline Diagnostics assumed_film_reynolds(const Symbols& x) {
  if (x.point.film_reynolds) return {};
  return {Diagnostic{"film_reynolds_assumed"_code}};
}

}  // namespace finflow::published
