// What condensate does to j and f. The correlations for wet fins rest on few coils and extrapolate badly, so
// only their ratio to the dry default is used, at the nearest coil and flow that were measured.
#include <algorithm>
#include <cmath>

#include "correlations/catalogue.hpp"
#include "correlations/nearest.hpp"

namespace finflow {
namespace {

// For fins that nobody measured wet.
const SurfaceCorrelation& wet_stand_in(mesh::TubeShape tubes) {
  return *find_published(tubes == mesh::TubeShape::flat ? "park-jacobi-2009-wet" : "wang-1997-plain-wet");
}

// The coil with the law's kind of fins and tubes. A dimension that it lacks is in the middle of the range.
Symbols as_kind_of(const SurfaceCorrelation& law, const Symbols& x) {
  mesh::SurfaceDimensions surface = x.surface;
  surface.layout = law.layout.value_or(surface.layout);
  if (surface.type != law.fins) surface.parameters.clear();
  surface.type = law.fins;
  surface.tube_shape = law.tubes;
  for (const RangeLimit& limit : law.limits) {
    if (limit.parameter == "rows")
      surface.rows = static_cast<int>(std::clamp<double>(surface.rows, limit.low, limit.high));
    if (limit.dimension != nullptr && limit.dimension->stored(surface).value_or(0) == 0)
      limit.dimension->set(surface, std::sqrt(limit.low * limit.high));
  }
  AirSidePoint point = x.point;
  if (law.tubes != x.surface.tube_shape) {
    surface.tube_diameter = surface.collar_diameter - 2 * surface.fin_thickness;
    point.re = x.re_on(surface.collar_diameter);
  }
  return {surface, point};
}

// The sum of |ln(moved value / given value)|.
double distance_moved(const SurfaceCorrelation& law, const Symbols& given, const Symbols& moved) {
  double distance = std::abs(std::log(moved.re / given.re));
  for (const RangeLimit& limit : law.limits) {
    if (limit.dimension != nullptr && limit.over == nullptr)
      distance += std::abs(std::log(limit.value(moved) / limit.value(given)));
  }
  return distance;
}

struct WetRatio {
  double value = 1;
  double features = 1;  // the share that the coil has of the measured ones
};

// That of j fades with the distance from the data, and that of f is never below 1.
WetRatio measured_wet_ratio(const SurfaceCorrelation& law, const Symbols& x, AirSideFactor factor) {
  const Symbols alike = as_kind_of(law, x);
  const Symbols tested = with_tested_flow(law, with_tested_dimensions(law, alike));
  const SurfaceCorrelation* dry = default_correlation(tested.surface, tested.point, factor);
  const double ratio = dry == nullptr ? NAN
                                      : common_factor(law, tested, factor).value_or(NAN) /
                                            common_factor(*dry, tested, factor).value_or(NAN);
  if (std::isnan(ratio)) return {};
  const double distance = distance_moved(law, alike, tested) + std::abs(std::log(alike.n / x.n));
  return {factor == AirSideFactor::friction ? std::max(ratio, 1.0) : std::pow(ratio, std::exp(-distance)),
          feature_share(tested, alike)};
}

double wet_over_dry(const SurfaceCorrelation& law, const Symbols& x, AirSideFactor factor) {
  const auto [own, features] = measured_wet_ratio(law, x, factor);
  if (features == 1 || !is_formed_plate(law.fins, law.tubes)) return own;
  const double plain = measured_wet_ratio(wet_stand_in(law.tubes), x, factor).value;
  return plain * std::pow(own / plain, features);
}

const SurfaceCorrelation& nearest_wet_law(const Symbols& x) {
  for (const SurfaceCorrelation& law : published_correlations()) {
    if (law.wetness == Wetness::wet && applies_to(law, x.surface) && missing_dimension(law, x) == nullptr)
      return law;
  }
  return wet_stand_in(x.surface.tube_shape);
}

}  // namespace

SurfaceCorrelation with_wet_effect(const SurfaceCorrelation& heat, const SurfaceCorrelation& friction,
                                   const Symbols& x) {
  const SurfaceCorrelation& measured = nearest_wet_law(x);
  SurfaceCorrelation wet = measured;
  if (!applies_to(measured, x.surface)) {
    wet.limits.clear();
    wet.layout.reset();
  }
  const auto times_effect = [&measured](const SurfaceCorrelation& dry, AirSideFactor factor) {
    return [&measured, dry, factor](const Symbols& at) {
      return common_factor(dry, at, factor).value_or(0) * wet_over_dry(measured, at, factor);
    };
  };
  wet.j = times_effect(heat, AirSideFactor::heat_transfer);
  wet.f_fanning = times_effect(friction, AirSideFactor::friction);
  wet.f_includes_end_losses = friction.f_includes_end_losses;
  return wet;
}

}  // namespace finflow
