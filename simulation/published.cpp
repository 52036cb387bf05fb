#include "simulation/published.hpp"

#include <algorithm>

#include "correlations/catalogue.hpp"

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

std::optional<PublishedComparison> compare_with_published(const Case& coil, const Performance& figures) {
  const AirSidePoint point = air_side_point(coil, figures.re);
  const SurfaceCorrelation* heat = default_correlation(coil.surface, point, AirSideFactor::heat_transfer);
  if (heat == nullptr || !is_like_air(coil.fluid)) return std::nullopt;
  const SurfaceCorrelation* friction =
      heat->f_fanning ? heat : default_correlation(coil.surface, point, AirSideFactor::friction);
  if (friction == nullptr) friction = heat;
  const PublishedFigures of_heat = published_figures(*heat, coil, figures.re);
  const Prediction of_friction = predict(*friction, coil.surface, point);
  return {{.name = heat->name,
           .in_range = of_heat.prediction.in_range,
           .nu = of_heat.nu,
           .nu_deviation = figures.nu / of_heat.nu - 1,
           .friction_name = friction->name,
           .friction_in_range = of_friction.in_range,
           .f_includes_end_losses = friction->f_includes_end_losses,
           .f_fanning = of_friction.f_fanning.value_or(NAN),
           .run_f_fanning =
               comparable_friction(*friction, figures.f_fanning, figures.dp_core, figures.dp_total)}};
}

}  // namespace finflow
