#include "correlations/catalogue.hpp"

#include <algorithm>

#include "correlations/efficiency.hpp"
#include "correlations/nearest.hpp"
#include "correlations/published/families.hpp"

namespace finflow {
namespace {

void add_common_limits(SurfaceCorrelation& law) {
  // All were measured in air.
  law.limits.push_back(prandtl_limit(0.6, 1));
  if (law.standing != Standing::sound || law.wetness != Wetness::dry) return;
  const auto hold_above = [&](const char* name, const Formula& share, double least) {
    constexpr double no_bound = 1000;
    law.limits.push_back({name, share, least, no_bound, Shown::number, RangeLimit::Kind::bound});
  };
  // No surface loses less than bare channels, so a formula that says so has left its data.
  if (law.f_fanning) {
    const auto share = [f = law.f_fanning](const Symbols& x) { return f(x) / x.laminar_friction(); };
    hold_above("f/laminar_f", share, 1);
  }
  // Air passes a single tube by, so that has no bound on j.
  if (law.j && law.tubes == mesh::TubeShape::round && law.layout) {
    constexpr double laminar_nu = 7.54;  // between plates, on twice the gap
    const auto share = [j = law.j](const Symbols& x) {
      return j(x) / x.j_from_nu(laminar_nu * x.dc / (2 * x.s));
    };
    hold_above("j/laminar_j", share, law.least_laminar_share);
  }
  // Waves, louvers and slits add heat transfer and friction. Plain fins are known to about 15 %.
  if (is_formed_plate(law.fins, law.tubes)) {
    constexpr double least_share = 0.85;
    using enum AirSideFactor;
    hold_above(
        "j/plain_j", [j = law.j](const Symbols& x) { return j(x) / plain_fin_factor(x, heat_transfer); },
        least_share);
    hold_above(
        "f/plain_f", [f = law.f_fanning](const Symbols& x) { return f(x) / plain_fin_factor(x, friction); },
        least_share);
  }
}

}  // namespace

const std::vector<SurfaceCorrelation>& published_correlations() {
  static const std::vector<SurfaceCorrelation> all = [] {
    std::vector<SurfaceCorrelation> list;
    for (const auto family : {published::plain_fins, published::louvered_fins, published::slit_fins,
                              published::wavy_fins, published::flat_tubes, published::annular_fins}) {
      const std::vector<SurfaceCorrelation> members = family();
      list.insert(list.end(), members.begin(), members.end());
    }
    for (SurfaceCorrelation& law : list) add_common_limits(law);
    return list;
  }();
  return all;
}

const SurfaceCorrelation* find_published(std::string_view name) {
  const auto& all = published_correlations();
  const auto found = std::ranges::find(all, name, &SurfaceCorrelation::name);
  return found == all.end() ? nullptr : &*found;
}

std::vector<Prediction> predict_published(const mesh::SurfaceDimensions& surface, const AirSidePoint& point) {
  std::vector<Prediction> predictions;
  for (const SurfaceCorrelation& correlation : published_correlations()) {
    if (applies_to(correlation, surface) && correlation.wetness == Wetness::dry) {
      predictions.push_back(predict(correlation, surface, point));
    }
  }
  return predictions;
}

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
