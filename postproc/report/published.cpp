#include "postproc/report/published.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "postproc/correlations/catalogue.hpp"

namespace finflow {
namespace {

AirSidePoint air_side_point(const Case& coil, double re) {
  return {.re = re, .prandtl = coil.fluid.prandtl(), .conductivity = coil.fluid.conductivity};
}

}  // namespace

std::vector<const SurfaceCorrelation*> comparable_correlations(const Case& coil, double re) {
  std::vector<const SurfaceCorrelation*> found;
  for (const SurfaceCorrelation& candidate : published_correlations()) {
    if (applies_to(candidate, coil.surface) && candidate.wetness == Wetness::dry &&
        candidate.standing != Standing::implausible) {
      found.push_back(&candidate);
    }
  }
  const Symbols symbols(coil.surface, air_side_point(coil, re));
  std::ranges::stable_sort(found, {},
                           [&](const SurfaceCorrelation* one) { return range_excess(*one, symbols); });
  return found;
}

PublishedFigures published_figures(const SurfaceCorrelation& correlation, const Case& coil, double re) {
  const Symbols symbols(coil.surface, air_side_point(coil, re));
  const Prediction prediction = predict(correlation, coil.surface, symbols.point);
  return {prediction.j.value_or(NAN) / symbols.j_from_nu(1),
          prediction.f_fanning.value_or(NAN) / symbols.fanning_from_collar(1), prediction};
}

double comparable_friction(const SurfaceCorrelation& correlation, double f_collar, double dp_core,
                           double dp_total) {
  return correlation.f_includes_end_losses ? f_collar * dp_total / dp_core : f_collar;
}

std::string signed_percent(double fraction) {
  return std::isfinite(fraction) ? fmt::format("{:+.1f} %", 100 * fraction) : "–";
}

}  // namespace finflow
