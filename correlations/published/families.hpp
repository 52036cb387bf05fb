#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "correlations/correlation.hpp"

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

// Ranges of the parameters that many sources state. These take lengths in mm and angles in degrees, as the
// sources do. A limit that is marked "added" is not the source's: it bounds a quantity that moves the
// formula, to what is usual in coils of the tested kind.
namespace range {
RangeLimit of(std::string parameter, Formula value, double low, double high);
RangeLimit flow(std::string parameter, Formula value, double low, double high);
RangeLimit angle(std::string parameter, Formula radians, double low, double high);
RangeLimit length(std::string parameter, Formula metres, double low, double high);
RangeLimit dimension(const std::string& key, double low, double high);
// Of two dimensions.
RangeLimit ratio(const std::string& key, const std::string& over, double low, double high);
RangeLimit pitch_ratio(double low, double high);
RangeLimit fin_conductivity(double low, double high);
RangeLimit re(double low, double high);
RangeLimit re_hydraulic(double low, double high);
RangeLimit rows(double low, double high);
RangeLimit tube_diameter(double low, double high);
RangeLimit collar_diameter(double low, double high);
RangeLimit transverse_pitch(double low, double high);
RangeLimit longitudinal_pitch(double low, double high);
RangeLimit fin_pitch(double low, double high);
RangeLimit fin_thickness(double low, double high);
RangeLimit louver_pitch(double low, double high);
}  // namespace range

inline double film_reynolds(const Symbols& x) { return x.point.film_reynolds.value_or(1); }

inline Diagnostics assumed_film_reynolds(const Symbols& x) {
  if (x.point.film_reynolds) return {};
  return {Diagnostic{"film_reynolds_assumed"_code}};
}

}  // namespace finflow::published
