// Staggered plain fins against wind-tunnel data.
#include <fmt/format.h>

#include <cmath>

#include "validation/suite/comparison.hpp"

namespace finflow::validation {
namespace {

constexpr std::array<double, 3> tunnel_reynolds{800, 2000, 4000};

// As in Kang's tunnel, and reduced as a test is: at the mean of the air's inlet and outlet temperatures. The
// pressure drop is the whole one, acceleration included.
void add_steam_heated(const Setting& setting, const KangCoil& tested, double nominal_reynolds,
                      Comparison& heated) {
  constexpr double inlet = zero_celsius + 20;
  Case coil = coil_in_real_air(tested.surface, 1, inlet, zero_celsius + 100);
  coil.mean_density_velocity *= nominal_reynolds / reynolds_number(coil);
  const std::string name = tested.name + ", heated";
  const std::string point = fmt::format("{}, Re {}", name, nominal_reynolds);
  CoilAnswer answer = solve_coil(setting, point, coil);
  if (!answer.figures) {  // it has no steady flow
    coil.numerics.transient = true;
    coil.numerics.accuracy = accuracy_near_transition;
    answer = solve_to_accuracy(setting, point + ", in time", coil);
  }
  const Fluid air = answer.figures ? dry_air((inlet + answer.figures->outlet_temperature) / 2) : coil.fluid;
  const double reynolds = std::round(nominal_reynolds * coil.fluid.viscosity / air.viscosity);
  heated.add(name, nominal_reynolds, {fitted_value(tested.nu, reynolds), fitted_value(tested.f, reynolds)},
             {answer.nu * coil.fluid.conductivity / air.conductivity,
              answer.f_with_end_losses * air.density / coil.fluid.density},
             fmt::format("Re {} at the mean temperature{}{}", reynolds, answer.note.empty() ? "" : "; ",
                         answer.note),
             answer.in_time);
}

}  // namespace

Findings compare_with_kang(const Setting& setting) {
  if (setting.measured.empty()) return {.skipped = Diagnostic("kang_data_not_given"_code)};
  Comparison comparison("Kang", {"Nu", "f"}, Origin::data_file);
  Comparison heated("Kang, variable properties", {"Nu", "f"}, Origin::data_file);
  for (const KangCoil& coil : setting.measured) {
    if (!coil.nu && !coil.f) continue;
    for (const double reynolds : tunnel_reynolds) {
      const bool is_near_onset = coil.surface.fin_pitch >= 3e-3 && reynolds == tunnel_reynolds.back();
      if (is_near_onset && coil.surface.rows > 3) continue;
      const CoilAnswer answer = solve_coil(setting, fmt::format("{}, Re {}", coil.name, reynolds),
                                           coil_in_air(coil.surface, reynolds));
      comparison.add(coil.name, reynolds, {fitted_value(coil.nu, reynolds), fitted_value(coil.f, reynolds)},
                     {answer.nu, answer.f_with_end_losses}, answer.note, answer.in_time);
      if (!is_near_onset) add_steam_heated(setting, coil, reynolds, heated);
    }
  }
  Findings findings = findings_of({&comparison, &heated}, "kang", "Against Kang's measured coils");
  findings.remarks.emplace_back(
      "At Re 4000, the fin pitch of 3.2 mm has no steady flow with four rows or with heating. The group "
      "eddy-kang follows it in time");
  return findings;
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
