#include "validation/suite/random_coils.hpp"

#include <fmt/format.h>

#include <cmath>
#include "validation/suite/dice.hpp"

namespace finflow::validation {

std::vector<RandomCoil> random_coils(int count) {
  Dice dice(1);
  std::vector<RandomCoil> coils(count);
  for (auto& [drawing, reynolds] : coils) {
    drawing.rows = static_cast<int>(dice.evenly(1, 13));
    drawing.tube_diameter = dice.evenly(5, 25);
    drawing.transverse_pitch = drawing.tube_diameter * dice.evenly(2, 3);
    drawing.longitudinal_pitch = drawing.transverse_pitch * dice.evenly(0.65, 1);
    drawing.fin_pitch = dice.evenly(1.2, 6);
    drawing.fin_thickness = dice.evenly(0.1, 0.3);
    drawing.fin_conductivity = dice.by_ratio(steel, copper);
    reynolds = dice.by_ratio(200, 6000);
  }
  return coils;
}

// The range includes flows that are really unsteady, so the counts are judged, and no single coil.
Findings check_random_coils(const Setting& setting) {
  constexpr int count = 60;
  constexpr int fewest_converged = 57;
  Findings findings;
  std::array<Polyline, 2> settled_or_not;
  int diverged = 0;
  int number = 0;
  for (const auto& [drawing, reynolds] : random_coils(count)) {
    const std::string description = fmt::format(
        "rows {}, tubes {:.2f}, pitches {:.2f} x {:.2f}, fins {:.2f} x {:.3f} mm, k {:.0f}, Re {:.0f}",
        drawing.rows, drawing.tube_diameter, drawing.transverse_pitch, drawing.longitudinal_pitch,
        drawing.fin_pitch, drawing.fin_thickness, drawing.fin_conductivity, reynolds);
    const std::string name = fmt::format("Coil {} of {}", ++number, count);
    const CoilAnswer answer =
        solve_coil(setting, name + ": " + description, coil_in_air(staggered_surface(drawing), reynolds));
    const bool converged = answer.status == Status::converged;
    settled_or_not[converged ? 0 : 1].push_back({reynolds, drawing.fin_pitch / drawing.tube_diameter});
    if (answer.status == Status::diverged) ++diverged;
    if (!converged) findings.remarks.push_back(fmt::format("{}, {}: {}", name, answer.note, description));
  }
  findings.checks.push_back(
      at_least("Converged", count, static_cast<double>(settled_or_not[0].size()), fewest_converged));
  findings.checks.push_back(at_most("Diverged", 0, diverged, 0));
  findings.plots.push_back({"random",
                            {"Random coils",
                             {"Re", true},
                             {"fin pitch / tube diameter", true},
                             {{"converged", settled_or_not[0], SeriesStyle::points},
                              {"other", settled_or_not[1], SeriesStyle::open_points}}}});
  return findings;
}

}  // namespace finflow::validation
