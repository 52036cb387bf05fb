// The default air side: one j and one f for each kind of surface, with no step anywhere. Inside the range of
// the first correlation of the catalogue they are its own. Outside, they fade into those of the next.
#include <algorithm>
#include <cmath>
#include <limits>

#include "correlations/catalogue.hpp"

namespace finflow {
namespace {

// A correlation has faded out this far beyond the range of its dimensions, at twice or half its Re, at half
// its rows or its laminar bounds, or at eight times its rows. Those need the longer way, so that the pressure
// drop keeps rising while the laws change over.
constexpr double fading_excess = 0.1;
constexpr double fading_row_doublings = 3;

// With no more rows than were tested.
Symbols at_tested_depth(const SurfaceCorrelation& law, const Symbols& x) {
  const auto rows = std::ranges::find(law.limits, "rows", &RangeLimit::parameter);
  if (rows == law.limits.end() || x.n <= rows->high) return x;
  mesh::SurfaceDimensions surface = x.surface;
  surface.rows = static_cast<int>(rows->high);
  return {surface, x.point};
}

// How far out of range, in the units of that fading.
double fading_distance(const SurfaceCorrelation& law, const Symbols& x) {
  double distance = mismatches(law, x.surface).size() / fading_excess;
  const Symbols tested = at_tested_depth(law, x);
  for (const RangeLimit& limit : law.limits) {
    const bool of_rows = limit.kind == RangeLimit::Kind::rows;
    const double value = limit.value(of_rows ? x : tested);
    const double excess = excess_over_range(value, limit.low, limit.high) - range_rounding;
    if (!(excess > 0)) continue;
    const double doublings = std::abs(std::log2(value / std::clamp(value, limit.low, limit.high)));
    if (of_rows && value > limit.high) {
      distance += doublings / fading_row_doublings;
    } else if (limit.kind != RangeLimit::Kind::other) {
      distance += doublings;
    } else {
      distance += excess / fading_excess;
    }
  }
  return distance;
}

// Fitted formulas have poles and turning points outside their data. So a deeper coil gets the factor of the
// deepest one tested, and beyond the tested flows the factor goes on as a power of Re.
std::optional<double> continued_factor(const SurfaceCorrelation& law, const Symbols& x,
                                       AirSideFactor factor) {
  const Symbols tested = at_tested_depth(law, x);
  double re = x.re;
  for (const RangeLimit& limit : law.limits) {
    if (!limit.is_of_flow()) continue;
    const double per_value = x.re / limit.value(x);
    re = std::clamp(re, limit.low * per_value, limit.high * per_value);
  }
  if (re == x.re && tested.n == x.n) return common_factor(law, x, factor);
  const auto at = [&](double tested_re) {
    AirSidePoint point = x.point;
    point.re = tested_re;
    return common_factor(law, {tested.surface, point}, factor);
  };
  const double inwards = re > x.re ? 1.05 : 1 / 1.05;
  const std::optional<double> edge = at(re);
  const std::optional<double> inside = at(re * inwards);
  if (!edge || !inside) return std::nullopt;
  // Between fully developed laminar flow and fully rough flow.
  const double exponent = std::clamp(std::log(*inside / *edge) / std::log(inwards), -1.0, 0.0);
  return *edge * std::pow(x.re / re, exponent);
}

struct Candidate {
  const SurfaceCorrelation* law;
  double value;
  double distance;
};

// Those of the best standing that give this factor, in order of preference, as far as the first in range.
std::vector<Candidate> candidates_for(const Symbols& x, AirSideFactor factor, Wetness wetness) {
  std::vector<Candidate> found;
  for (const Standing standing : {Standing::sound, Standing::doubtful}) {
    for (const SurfaceCorrelation& law : published_correlations()) {
      if (law.standing != standing || law.wetness != wetness || !applies_to(law, x.surface)) continue;
      if (const std::optional<double> value = continued_factor(law, x, factor)) {
        found.push_back({&law, *value, fading_distance(law, x)});
        if (found.back().distance == 0) break;
      }
    }
    if (!found.empty()) break;
  }
  return found;
}

double default_factor(const Symbols& x, AirSideFactor factor, Wetness wetness) {
  const std::vector<Candidate> candidates = candidates_for(x, factor, wetness);
  if (candidates.empty()) return std::numeric_limits<double>::quiet_NaN();
  const double nearest = std::ranges::min(candidates, {}, &Candidate::distance).distance;
  double value = 1;
  double unclaimed = 1;
  for (const Candidate& candidate : candidates) {
    const double share = unclaimed * std::max(0.0, 1 - (candidate.distance - nearest));
    value *= std::pow(candidate.value, share);
    unclaimed -= share;
  }
  return factor == AirSideFactor::friction ? std::max(value, x.laminar_friction()) : value;
}

// Empty while the default is near to the correlation whose name it bears.
Diagnostics departure_from(const SurfaceCorrelation& law, const Symbols& x, AirSideFactor factor) {
  constexpr double worth_telling = 0.05;
  const std::optional<double> own = common_factor(law, x, factor);
  if (!own) return {};
  const double value = default_factor(x, factor, law.wetness);
  if (!(std::abs(value / *own - 1) > worth_telling)) return {};
  const bool friction = factor == AirSideFactor::friction;
  const Diagnostic reason{friction && value == x.laminar_friction() ? "held_at_laminar_friction"_code
                          : fading_distance(law, x) == 0            ? "blended_with_neighbour"_code
                                                                    : "continued_beyond_range"_code};
  return {Diagnostic{"default_departs_from_correlation"_code,
                     {{"factor", friction ? "f" : "j"}, {"ratio", value / *own}, {"reason", reason}}}};
}

// The name, source and range of `law`, with the default's j and f.
SurfaceCorrelation as_default(const SurfaceCorrelation& law) {
  SurfaceCorrelation blend = law;
  const auto formula = [&](AirSideFactor factor) {
    return [factor, wetness = law.wetness](const Symbols& x) { return default_factor(x, factor, wetness); };
  };
  if (law.j) blend.j = formula(AirSideFactor::heat_transfer);
  if (law.f_fanning) blend.f_fanning = formula(AirSideFactor::friction);
  blend.j_includes_efficiency = false;
  blend.assumptions = [&law](const Symbols& x) {
    Diagnostics assumed = law.assumptions ? law.assumptions(x) : Diagnostics();
    for (const AirSideFactor factor : {AirSideFactor::heat_transfer, AirSideFactor::friction})
      add_new(assumed, departure_from(law, x, factor));
    return assumed;
  };
  return blend;
}

}  // namespace

const SurfaceCorrelation* default_correlation(const mesh::SurfaceDimensions& surface,
                                              const AirSidePoint& point, AirSideFactor factor,
                                              Wetness wetness) {
  static const std::vector<SurfaceCorrelation> blends = [] {
    std::vector<SurfaceCorrelation> list;
    for (const SurfaceCorrelation& law : published_correlations()) list.push_back(as_default(law));
    return list;
  }();
  const std::vector<Candidate> candidates = candidates_for({surface, point}, factor, wetness);
  if (candidates.empty()) return nullptr;
  return &blends[std::ranges::min(candidates, {}, &Candidate::distance).law -
                 published_correlations().data()];
}

}  // namespace finflow
