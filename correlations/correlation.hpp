#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic/diagnostic.hpp"
#include "correlations/symbols.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow {

// An excess up to this is rounding: a limit converted from other units must not exclude its own end point.
inline constexpr double range_rounding = 1e-5;

// Data taken at one value stand for coils this near to it.
inline constexpr double single_value_band = 0.03;

// How far outside the range the value lies, as a share of the nearer end; negative inside.
inline double excess_over_range(double value, double low, double high) {
  const auto share = [](double distance, double end) { return distance / (end == 0 ? 1 : std::abs(end)); };
  return std::max(share(low - value, low), share(value - high, high)) - (low == high ? single_value_band : 0);
}

enum class AirSideFactor { heat_transfer, friction };
enum class Wetness { dry, wet, frosted };

// Implausible correlations are never chosen by default, doubtful ones only for want of another.
enum class Standing { sound, doubtful, implausible };

using Formula = std::function<double(const Symbols&)>;

// The range of one parameter in a correlation's data, in SI. Where the data have one value, low equals high.
struct RangeLimit {
  enum class Kind {
    other,
    flow,   // in proportion to Re
    rows,   // depends on their number
    bound,  // j or f over that of a simpler surface, which it cannot be far below
  };

  std::string parameter;
  Formula value;
  double low = 0;
  double high = 0;
  Shown as = Shown::number;
  Kind kind = Kind::other;
  // The value is in proportion to the first of these, and inversely to the second. They move a coil into
  // range.
  const mesh::Parameter* dimension = nullptr;
  const mesh::Parameter* over = nullptr;

  [[nodiscard]] double excess(const Symbols& symbols) const {
    return excess_over_range(value(symbols), low, high);
  }
  // The factor that takes a value to the nearer end of the range; 1 inside, and for a value that is not
  // known.
  [[nodiscard]] double factor_into_range(double given) const {
    if (!(excess_over_range(given, low, high) > range_rounding && given > 0)) return 1;
    const double band = low == high ? single_value_band : 0;
    return std::clamp(given, low * (1 - band), high * (1 + band)) / given;
  }
  [[nodiscard]] bool is_of_flow() const { return kind == Kind::flow; }
  // The two ends, or the one value.
  [[nodiscard]] Datum span() const { return {low == high ? std::vector{low} : std::vector{low, high}, as}; }
};

inline RangeLimit prandtl_limit(double low, double high) {
  return {"prandtl", [](const Symbols& x) { return x.point.prandtl; }, low, high};
}

// What a run or a fit knows of its own faults.
struct SourceDoubts {
  Diagnostics warnings{};           // repeated with every prediction
  std::optional<double> j_error{};  // relative
  std::optional<double> f_error{};
};

// How far from a published formula 95 % of its source's measurements lie, as a share of it.
struct Scatter {
  std::optional<double> j{};
  std::optional<double> f{};
};

enum class Provenance { published, fit_of_tests, simulation };

// An air-side law: published, fitted, or taken from a simulation.
struct SurfaceCorrelation {
  std::string name{};
  Datum source{};             // a reference, or a diagnostic if it has figures of ours; so is the uncertainty
  std::string definitions{};  // the source's own
  Datum uncertainty = "not stated";
  Scatter scatter{};
  std::optional<Diagnostic> caution{};  // repeated with every prediction
  Standing standing = Standing::sound;

  std::string fins = "plain";
  mesh::TubeShape tubes = mesh::TubeShape::round;
  std::optional<mesh::TubeLayout> layout = mesh::TubeLayout::staggered;  // none: any
  Wetness wetness = Wetness::dry;
  std::optional<bool> hydrophilic = std::nullopt;  // none: either
  bool herringbone_only = false;

  Formula j{};  // either formula may be absent
  Formula f_fanning{};
  bool j_includes_efficiency = false;
  bool f_includes_end_losses = true;
  std::vector<RangeLimit> limits{};
  double least_laminar_share = 0.5;  // of j: wakes can cost a part of the channels' heat transfer, not a half
  std::function<Diagnostics(const Symbols&)> assumptions{};
  SourceDoubts doubts{};
  Provenance provenance = Provenance::published;
  bool follows_temperatures = false;  // allows for the change of the air's properties in a rating
};

// j = h Pr^(2/3) / (G cp), without the fin efficiency, and dp = f (A / Ac) G^2 / (2 rho).
struct Prediction {
  std::string name;
  std::optional<double> j;  // none where the source has no formula, or its value is unphysical
  std::optional<double> f_fanning;
  bool in_range = true;
  bool f_includes_end_losses = true;      // if so, compare with dp_total, not dp_core
  std::vector<std::string> out_of_range;  // parameter names
  Diagnostics warnings;
};

// Whether the correlation is for this kind of fin and tube.
bool applies_to(const SurfaceCorrelation& correlation, const mesh::SurfaceDimensions& surface);

// The dimensions of louvers, slits and waves need not be given. Null if all that it needs are.
const RangeLimit* missing_dimension(const SurfaceCorrelation& correlation, const Symbols& symbols);

// The common j and f alone; none where there is no formula or no physical value.
std::optional<double> common_j(const SurfaceCorrelation& correlation, const Symbols& symbols);
std::optional<double> common_f(const SurfaceCorrelation& correlation, const Symbols& symbols);
inline std::optional<double> common_factor(const SurfaceCorrelation& law, const Symbols& x,
                                           AirSideFactor factor) {
  return factor == AirSideFactor::heat_transfer ? common_j(law, x) : common_f(law, x);
}

// What differs from the tested coils in kind, not in size: keys of [surface].
std::vector<std::string> mismatches(const SurfaceCorrelation& correlation,
                                    const mesh::SurfaceDimensions& surface);

// The sum of the excesses of all parameters out of range; a mismatch counts 1.
double range_excess(const SurfaceCorrelation& correlation, const Symbols& symbols);

Prediction predict(const SurfaceCorrelation& correlation, const mesh::SurfaceDimensions& surface,
                   const AirSidePoint& point);

}  // namespace finflow
