#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/diagnostic/diagnostic.hpp"
#include "correlations/range.hpp"
#include "correlations/symbols.hpp"

namespace finflow {

enum class Wetness { dry, wet, frosted };

// Implausible correlations are never chosen by default, doubtful ones only for want of another.
enum class Standing { sound, doubtful, implausible };

// The range of one parameter in a correlation's data. Where the data have one value, low equals high.
struct RangeLimit {
  std::string parameter;
  std::string unit;  // of value, low and high
  std::function<double(const Symbols&)> value;
  double low = 0;
  double high = 0;

  [[nodiscard]] double excess(const Symbols& symbols) const {
    return excess_over_range(value(symbols), low, high);
  }
  [[nodiscard]] std::string range_text() const;
  // Whether the value is proportional to Re.
  [[nodiscard]] bool is_of_flow() const {
    return parameter == "re" || parameter.starts_with("re_") || parameter == "graetz";
  }
};

using Formula = std::function<double(const Symbols&)>;

// What a run or a fit knows of its own faults.
struct SourceDoubts {
  Diagnostics warnings{};           // repeated with every prediction
  std::optional<double> j_error{};  // relative
  std::optional<double> f_error{};
};

// An air-side law: published, fitted, or taken from a simulation.
struct SurfaceCorrelation {
  std::string name{};
  std::string source{};
  std::string definitions{};  // the source's own
  std::string uncertainty = "not stated";
  std::string caution{};  // repeated with every prediction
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
  std::function<std::string(const Symbols&)> assumption{};  // what had to be assumed; empty if nothing
  SourceDoubts doubts{};
  bool follows_temperatures = false;  // allows for the change of the air's properties in a rating
};

// j = h Pr^(2/3) / (G cp), without the fin efficiency, and dp = f (A / Ac) G^2 / (2 rho).
struct Prediction {
  std::string name;
  std::optional<double> j;  // none where the source has no formula, or its value is unphysical
  std::optional<double> f_fanning;
  bool in_range = true;
  bool implausible = false;
  bool f_includes_end_losses = true;      // if so, compare with dp_total, not dp_core
  std::vector<std::string> out_of_range;  // parameter names
  Diagnostics warnings;
};

// Whether the correlation is for this kind of fin and tube.
bool applies_to(const SurfaceCorrelation& correlation, const mesh::SurfaceDimensions& surface);

// The common j and f alone; none where there is no formula or no physical value.
std::optional<double> common_j(const SurfaceCorrelation& correlation, const Symbols& symbols);
std::optional<double> common_f(const SurfaceCorrelation& correlation, const Symbols& symbols);

// What differs from the tested coils in kind, not in size: each as its key, and what the data are for.
std::vector<std::pair<const char*, const char*>> mismatches(const SurfaceCorrelation& correlation,
                                                            const mesh::SurfaceDimensions& surface);

// The sum of the excesses of all parameters out of range; a mismatch counts 1.
double range_excess(const SurfaceCorrelation& correlation, const Symbols& symbols);

Prediction predict(const SurfaceCorrelation& correlation, const mesh::SurfaceDimensions& surface,
                   const AirSidePoint& point);

}  // namespace finflow
