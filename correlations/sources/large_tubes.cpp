// Plain fins on large staggered tubes. cases/large-tubes/fit.py finds the constants, and
// docs/method/studies.md explains the terms.
#include <cmath>

#include "correlations/published/families.hpp"
#include "correlations/sources/sources.hpp"

namespace finflow {
namespace {

// Lengths in collar diameters.
struct LargeTubeRatios {
  explicit LargeTubeRatios(const Symbols& x)
      : gap(x.s / x.dc), transverse(x.pt / x.dc), longitudinal(x.pl / x.dc) {}

  double gap;
  double transverse;
  double longitudinal;
};

double large_tubes_j(const Symbols& x) {
  using std::pow;
  constexpr double simulated_prandtl = 0.707;
  const auto [gap, transverse, longitudinal] = LargeTubeRatios(x);
  const double developed = 3.19 / gap * pow(longitudinal, 0.5) * pow(x.re * gap * gap, -0.178);
  const double entry = 0.758 * std::sqrt(x.re / longitudinal) * pow(x.n, -0.317);
  const double turbulent = 0.336 * pow(x.re, 0.649) * pow(gap, 0.25) / std::sqrt(longitudinal);
  const double calm = 37.3 * pow(transverse, 2.66) / (x.re * pow(gap, 1.82) * pow(x.n, 0.382));
  const double turbulent_share = (1 - 1 / x.n) / (1 + pow(calm, 5));
  return std::lerp(std::hypot(developed, entry), turbulent, turbulent_share) /
         (x.re * std::cbrt(simulated_prandtl));
}

double large_tubes_f(const Symbols& x) {
  using std::pow;
  const auto [gap, transverse, longitudinal] = LargeTubeRatios(x);
  const double developed = 20.0 / (x.re * gap * gap) * pow(transverse / longitudinal, 0.233);
  const double wakes = 3.19 * pow(x.re, -0.25) / (std::sqrt(gap) * longitudinal);
  const double ends = (0.742 - 0.509 * transverse / longitudinal) / (x.n * longitudinal);
  return x.fanning_from_collar(pow(pow(developed, 2.5) + pow(wakes, 2.5), 0.4) + ends);
}

// The runs there scatter, and have wide error bars. The first two rows are not in doubt.
Diagnostics transition_warning(const Symbols& x) {
  const double on_gap = x.re_on(x.s);
  if (x.n < 3 || on_gap < (x.n < 5 ? 550 : 400) || on_gap > 1300) return {};
  return {Diagnostic{"large_tubes_in_transition"_code}};
}

// Any coil of the kind serves, to find a fit's variables and the validation of such coils.
mesh::SurfaceDimensions large_tube_coil() {
  return {.rows = 3,
          .tube_diameter = 0.018,
          .collar_diameter = 0.0186,
          .transverse_pitch = 0.042,
          .longitudinal_pitch = 0.034,
          .fin_pitch = 0.003,
          .fin_thickness = 0.0003,
          .fin_conductivity = 398};
}

constexpr const char* large_tubes_source =
    "fitted to finflow's simulations in cases/large-tubes, and not to measurements";

}  // namespace

SurfaceCorrelation large_tubes_law() {
  namespace range = published::range;
  const RangeLimit re = range::re(1000, 30000);
  SurfaceCorrelation law{
      .name = "finflow-large-tubes",
      .source = large_tubes_source,
      .definitions = published::collar_definitions,
      .j = large_tubes_j,
      .f_fanning = large_tubes_f,
      .limits = {re, range::rows(2, 12), range::tube_diameter(16, 20), range::fin_pitch(2, 4),
                 range::transverse_pitch(38, 46), range::longitudinal_pitch(32, 36),
                 range::fin_thickness(0.3, 0.3), range::fin_conductivity(170, 398),
                 range::ratio("collar_diameter", "tube_diameter", 1, 1.07), prandtl_limit(0.65, 0.75)},
      .assumptions = transition_warning,
      .doubts = {.j_error = 0.122, .f_error = 0.061}};
  const mesh::SurfaceDimensions sample = large_tube_coil();
  state_uncertainty(law, {"by_largest_fresh_deviation"_code}, &sample, {re.low, re.high});
  law.doubts.warnings.clear();  // as for a published law, the scatter is stated and is no warning
  return following_temperatures(law, std::nullopt);
}

SurfaceCorrelation steady_large_tubes_law(FittedCorrelation fits) {
  // Its sums only bend the slope, and their ranges tell a user nothing.
  for (FittedLaw& fit : fits.laws)
    std::erase_if(fit.ranges, [](const ValidRange& range) { return range.quantity.is_sum(); });
  SurfaceCorrelation law = fitted_air_side(fits, large_tube_coil(), {});
  law.source = large_tubes_source;
  law.doubts.warnings.clear();  // they are about single exponents, and not the law
  return law;
}

}  // namespace finflow
