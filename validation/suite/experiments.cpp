// Staggered plain fins against wind-tunnel data.
#include <fmt/format.h>

#include <cmath>

#include "validation/suite/comparison.hpp"

namespace finflow::validation {
namespace {

constexpr std::array<double, 3> tunnel_reynolds{800, 2000, 4000};

double fitted_value(const std::optional<ReynoldsFit>& fit, double reynolds) {
  return fit ? fit->coefficient * std::pow(reynolds, fit->exponent) : no_result;
}

}  // namespace

Findings compare_with_kang(const Setting& setting) {
  if (setting.measured.empty())
    return {.skipped = "the measurements are not shipped; give their folder with --data"};
  Comparison comparison("Kang");
  for (const KangCoil& coil : setting.measured) {
    if (!coil.nu && !coil.f) continue;
    for (const double reynolds : tunnel_reynolds) {
      const CoilAnswer answer = solve_coil(setting, fmt::format("{}, Re {}", coil.name, reynolds),
                                           coil_in_air(coil.surface, reynolds));
      comparison.add(coil.name, reynolds, {fitted_value(coil.nu, reynolds), fitted_value(coil.f, reynolds)},
                     {answer.nu, answer.f_with_end_losses}, answer.note);
    }
  }
  return findings_of({&comparison}, "kang", "Against Kang's measured coils");
}

Findings compare_with_correlations(const Setting& setting) {
  Comparison wang("Wang");
  Comparison gray("Gray-Webb");
  for (const int rows : {2, 4}) {
    // An air-conditioning coil that lies in the range of both.
    const mesh::SurfaceDimensions surface = staggered_surface({rows, 10, 25.4, 22, 2.2, 0.13, aluminium});
    for (const double reynolds : tunnel_reynolds) {
      const Case coil = coil_in_air(surface, reynolds);
      const CoilAnswer answer = solve_coil(setting, fmt::format("{} rows, Re {}", rows, reynolds), coil);
      wang.add_correlated("wang-chi-chang-2000", fmt::format("Wang, {} rows", rows), coil, answer);
      gray.add_correlated("gray-webb-1986", fmt::format("Gray-Webb, {} rows", rows), coil, answer);
    }
  }
  return findings_of({&wang, &gray}, "correlations", "Against wind-tunnel correlations");
}

}  // namespace finflow::validation
