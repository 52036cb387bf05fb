#include "correlations/evaluation.hpp"

#include "correlations/catalogue.hpp"
#include "correlations/efficiency.hpp"

namespace finflow {

Evaluation evaluation_of(const SurfaceCorrelation& law, const Symbols& at) {
  const SurfaceCorrelation* usual = default_correlation(at.surface, at.point, AirSideFactor::heat_transfer);
  Evaluation found{law, predict(law, at.surface, at.point), usual != nullptr && usual->name == law.name};
  if (!found.prediction.j) return found;
  const double nu = *found.prediction.j / at.j_from_nu(1);
  const double h = nu * at.point.conductivity / at.reference_length;
  found.nu = nu;
  found.h = h;
  if (law.wetness != Wetness::dry) return found;
  const FinModel model = customary_fin_model(at.surface);
  if (model == FinModel::straight) {
    found.straight_efficiency = customary_fin_efficiency(at.surface, h);
  } else {
    found.annular_efficiency = annular_fin_efficiency(at.surface, h);
  }
  if (model == FinModel::schmidt) found.schmidt_efficiency = schmidt_fin_efficiency(at.surface, h);
  return found;
}

}  // namespace finflow
