// The error bars of numerics.accuracy, against much finer grids of seeded random coils.
#include <fmt/format.h>

#include <cmath>

#include "simulation/simulate.hpp"
#include "validation/suite/trial_coils.hpp"

namespace finflow::validation {
namespace {

// Nu and f, extrapolated at second order from a grid of `cells` and one that is 1.4 times as coarse.
std::array<double, 2> reference_figures(const Setting& setting, const std::string& name, Case coil,
                                        double cells) {
  constexpr double ratio = 1.4;
  coil.numerics.tolerance = 2e-4;
  coil.numerics.resolution = 2;
  const auto planned_cells = [&] {
    return static_cast<double>(mesh::Box{{}, plan_simulation(coil).grid}.cells());
  };
  coil.numerics.resolution *= std::cbrt(cells / planned_cells());
  const double fine_cells = planned_cells();
  const CoilAnswer fine = solve_coil(setting, name + ", reference", coil);
  coil.numerics.resolution /= ratio;
  const CoilAnswer coarse = solve_coil(setting, name + ", reference", coil);
  const double share = 1 / (std::pow(fine_cells / planned_cells(), 2.0 / 3) - 1);
  return {fine.nu + share * (fine.nu - coarse.nu), fine.f_collar + share * (fine.f_collar - coarse.f_collar)};
}

}  // namespace

Findings check_accuracy(const Setting& setting) {
  constexpr int count = 30;
  constexpr int fewest_within = 28;
  constexpr double reference_factor = 8;  // in cells, over the last grid of the run

  const std::vector<std::string> kinds{"plain",  "slit",       "deep",  "annular",      "wavy",   "in-line",
                                       "louver", "elliptical", "plain", "offset-strip", "winglet"};
  Findings findings;
  TrialCoils coils(7);
  int within_bar = 0;
  for (int number = 0; number < count; ++number) {
    const std::string& kind = kinds[number % kinds.size()];
    const Case coil = coils.next(kind);
    Case asked = coil;
    const double accuracy = kind == "plain" || kind == "deep" ? 0.01 : kind == "winglet" ? 0.03 : 0.02;
    asked.numerics.accuracy = accuracy;
    const std::string name =
        fmt::format("{} {}, Re {:.0f}, to {:g} %", number + 1, kind, reynolds_number(coil), 100 * accuracy);
    const CoilAnswer answer = solve_coil(setting, name, asked);
    if (!answer.grid_study) {
      findings.checks.push_back(noted({name}, answer.note));
      continue;
    }
    const GridStudy& study = *answer.grid_study;
    const auto [nu, f] =
        reference_figures(setting, name, coil,
                          std::clamp(reference_factor * static_cast<double>(study.cells.back()), 4e5, 2e6));
    const auto inside = [&](const char* symbol, double reference, const GridError& error) {
      const bool holds = std::abs(error.extrapolated - reference) <= error.uncertainty;
      findings.checks.push_back(
          noted({name + ": " + symbol, reference, error.extrapolated},
                fmt::format("bar {:.2f} %{}", 100 * error.uncertainty / reference, holds ? "" : ", missed")));
      return holds;
    };
    const bool nu_holds = inside("Nu", nu, study.nu);
    if (inside("f", f, study.f_collar) && nu_holds) ++within_bar;
  }
  findings.checks.push_back(
      at_least("Coils with Nu and f within their bars", count, within_bar, fewest_within));
  return findings;
}

}  // namespace finflow::validation
