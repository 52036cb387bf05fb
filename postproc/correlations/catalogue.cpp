#include "postproc/correlations/catalogue.hpp"

#include <algorithm>
#include <utility>

#include "postproc/correlations/published/families.hpp"

namespace finflow {

const std::vector<SurfaceCorrelation>& published_correlations() {
  static const std::vector<SurfaceCorrelation> all = [] {
    std::vector<SurfaceCorrelation> list;
    for (const auto family : {published::plain_fins, published::louvered_fins, published::slit_fins,
                              published::wavy_fins, published::flat_tubes, published::annular_fins}) {
      const std::vector<SurfaceCorrelation> members = family();
      list.insert(list.end(), members.begin(), members.end());
    }
    return list;
  }();
  return all;
}

const SurfaceCorrelation* find_published(std::string_view name) {
  const auto& all = published_correlations();
  const auto found = std::ranges::find(all, name, &SurfaceCorrelation::name);
  return found == all.end() ? nullptr : &*found;
}

std::vector<Prediction> predict_published(const mesh::SurfaceDimensions& surface, const AirSidePoint& point,
                                          Wetness wetness) {
  std::vector<Prediction> predictions;
  for (const SurfaceCorrelation& correlation : published_correlations()) {
    if (applies_to(correlation, surface) && correlation.wetness == wetness) {
      predictions.push_back(predict(correlation, surface, point));
    }
  }
  return predictions;
}

const SurfaceCorrelation* default_correlation(const mesh::SurfaceDimensions& surface,
                                              const AirSidePoint& point, AirSideFactor factor,
                                              Wetness wetness) {
  const Symbols symbols(surface, point);
  const auto factor_of = factor == AirSideFactor::heat_transfer ? common_j : common_f;
  const SurfaceCorrelation* best = nullptr;
  std::pair<Standing, double> best_rank;
  for (const SurfaceCorrelation& candidate : published_correlations()) {
    if (!applies_to(candidate, surface) || candidate.wetness != wetness ||
        candidate.standing == Standing::implausible || !factor_of(candidate, symbols)) {
      continue;
    }
    const std::pair rank{candidate.standing, range_excess(candidate, symbols)};
    if (best == nullptr || rank < best_rank) {
      best = &candidate;
      best_rank = rank;
    }
  }
  return best;
}

}  // namespace finflow
