#include "correlations/catalogue.hpp"

#include <algorithm>

#include "correlations/published/families.hpp"

namespace finflow {
namespace {

void add_common_limits(SurfaceCorrelation& law) {
  // All were measured in air.
  law.limits.push_back(published::range::prandtl(0.6, 1));
  if (law.standing != Standing::sound || law.wetness != Wetness::dry) return;
  // No surface loses less than bare channels, so a formula that says so has left its data.
  if (law.f_fanning) {
    law.limits.push_back(published::range::of(
        "f/laminar_f", [f = law.f_fanning](const Symbols& x) { return f(x) / x.laminar_friction(); }, 1,
        1000));
  }
  // The wakes of the tubes can cost a part of the channels' heat transfer, but not a half. Air passes a
  // single tube by, so that has no such bound.
  if (law.j && law.tubes == mesh::TubeShape::round && law.layout) {
    constexpr double laminar_nu = 7.54;  // between plates, on twice the gap
    const auto share = [j = law.j](const Symbols& x) {
      return j(x) / x.j_from_nu(laminar_nu * x.dc / (2 * x.s));
    };
    // Simulated slits reach nearly twice that Nu. The source of these laws does not give the slits' size.
    law.limits.push_back(
        published::range::of("j/laminar_j", share, law.name.starts_with("kim-jacobi") ? 1 : 0.5, 1000));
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

}  // namespace finflow
