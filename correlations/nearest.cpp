#include "correlations/nearest.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

struct Feature {
  const char* key;
  double exponent;  // the fin becomes plain as this power of the dimension tends to zero
};

// A wave upside down is the same to the air, so its effect begins as the square of its height.
constexpr std::array fin_features{Feature{"wave_height", 2},   Feature{"wave_length", -1},
                                  Feature{"louver_height", 1}, Feature{"louver_angle", 1},
                                  Feature{"louver_length", 1}, Feature{"slit_height", 1},
                                  Feature{"slit_length", 1},   Feature{"strip_length", -1}};

// False if the surface lacks it. A tube and its collar go together.
bool scale_dimension(const mesh::Parameter* parameter, double factor, mesh::SurfaceDimensions& surface) {
  const std::optional<double> value = parameter != nullptr ? parameter->stored(surface) : std::nullopt;
  if (!value) return false;
  if (parameter->key == "tube_diameter") surface.collar_diameter *= factor;
  if (parameter->key == "collar_diameter") surface.tube_diameter *= factor;
  parameter->set(surface, factor * *value);
  return true;
}

// No source states how far its louvers or slits reach across a plate, so half of the usual reach or more
// counts as tested.
bool lengthen_short_cuts(mesh::SurfaceDimensions& surface) {
  if (!surface.find("louver_length") && !surface.find("slit_length")) return false;
  for (const mesh::Parameter& parameter : mesh::kind_of(surface).parameters) {
    const bool is_reach = parameter.key == "louver_length" || parameter.key == "slit_length";
    if (!is_reach || parameter.usual == nullptr || !surface.find(parameter.key)) continue;
    mesh::SurfaceDimensions unstated = surface;  // or the given length would be the usual one
    unstated.parameters.erase(parameter.key);
    const std::optional<double> usual = parameter.usual(unstated);
    if (usual && surface.at(parameter.key) < *usual / 2) {
      parameter.set(surface, *usual / 2);
      return true;
    }
  }
  return false;
}

}  // namespace

// One limit after another, until they no longer undo each other's moves.
Symbols with_tested_dimensions(const SurfaceCorrelation& law, const Symbols& x) {
  constexpr int most_sweeps = 12;
  Symbols moving = x;  // only its surface is kept up to date
  bool has_moved = lengthen_short_cuts(moving.surface);
  bool moves = true;
  for (int sweep = 0; sweep < most_sweeps && moves; ++sweep) {
    moves = false;
    for (const RangeLimit& limit : law.limits) {
      if (limit.dimension == nullptr && limit.over == nullptr) continue;
      double factor = limit.factor_into_range(limit.value(moving));
      if (factor == 1) continue;
      if (limit.dimension != nullptr && limit.over != nullptr) factor = std::sqrt(factor);
      moves = scale_dimension(limit.dimension, factor, moving.surface) || moves;
      moves = scale_dimension(limit.over, 1 / factor, moving.surface) || moves;
    }
    has_moved = has_moved || moves;
  }
  if (!has_moved) return x;
  mesh::update_derived(moving.surface);
  return {moving.surface, x.point};
}

Symbols with_tested_flow(const SurfaceCorrelation& law, const Symbols& x) {
  Symbols moved = x;
  for (const RangeLimit& limit : law.limits) {
    if (limit.is_of_flow()) moved.point.re = moved.re *= limit.factor_into_range(limit.value(moved));
  }
  moved.ln_re = std::log(moved.re);
  return moved;
}

Symbols with_at_most_tested_rows(const SurfaceCorrelation& law, const Symbols& x) {
  const auto rows = std::ranges::find(law.limits, "rows", &RangeLimit::parameter);
  if (rows == law.limits.end() || x.n <= rows->high) return x;
  mesh::SurfaceDimensions surface = x.surface;
  surface.rows = static_cast<int>(rows->high);
  return {surface, x.point};
}

Symbols with_features_of(const Symbols& tested, const Symbols& x) {
  mesh::SurfaceDimensions surface = x.surface;
  for (const Feature& feature : fin_features) {
    if (const auto size = tested.surface.find(feature.key)) surface.parameters[feature.key] = *size;
  }
  return surface.parameters == x.surface.parameters ? x : Symbols(surface, x.point);
}

double feature_share(const Symbols& tested, const Symbols& x) {
  double share = 1;
  for (const auto& [key, exponent] : fin_features) {
    if (const auto size = x.surface.find(key)) share *= std::fmin(1, std::pow(*size / tested[key], exponent));
  }
  return share;
}

}  // namespace finflow
