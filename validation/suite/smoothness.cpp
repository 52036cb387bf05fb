// Nu and f of the nominal coil as its tubes grow in small steps, until the wall has crossed a whole cell.

#include <fmt/format.h>

#include <cmath>

#include "simulation/coil_model.hpp"
#include "validation/suite/coils.hpp"

namespace finflow::validation {
namespace {

// Across the flow, where the first tube is widest [m].
double cell_width_at_tube(const Case& coil) {
  const mesh::GridLines lines =
      mesh::surface_domain(coil.surface, grid_requests(coil, false).front()).grid[mesh::Y];
  return lines.width(lines.nearest_face(coil.surface.collar_diameter / 2));
}

void add_diameter_series(const Setting& setting, double reynolds, Findings& findings, Chart& chart) {
  constexpr int steps = 12;
  constexpr double largest_jump_percent = 0.3;
  const double step_mm =
      2e3 * cell_width_at_tube(coil_in_air(staggered_surface(nominal_drawing), reynolds)) / steps;
  std::array<std::vector<double>, 2> figures;
  std::string note;
  for (int step = 0; step <= steps; ++step) {
    Drawing drawing = nominal_drawing;
    drawing.tube_diameter += step * step_mm;
    const CoilAnswer answer =
        solve_coil(setting, fmt::format("Re {}, tubes {:.3f} mm", reynolds, drawing.tube_diameter),
                   coil_in_air(staggered_surface(drawing), reynolds));
    figures[0].push_back(answer.nu);
    figures[1].push_back(answer.f_collar);
    if (note.empty()) note = answer.note;
  }
  for (const int figure : {0, 1}) {
    const char* symbol = figure == 0 ? "Nu" : "f";
    Polyline points;
    double largest = 0;
    for (const double jump : detrended_steps(figures[figure])) {
      points.push_back(
          {nominal_drawing.tube_diameter + (static_cast<double>(points.size()) + 0.5) * step_mm, 100 * jump});
      largest = std::max(std::abs(100 * jump), largest);  // in this order NaN wins
    }
    findings.checks.push_back(noted(at_most(fmt::format("Re {}: largest jump in {} [%]", reynolds, symbol), 0,
                                            largest, largest_jump_percent),
                                    note));
    chart.series.push_back(
        {fmt::format("{}, Re {}", symbol, reynolds), points, SeriesStyle::line_and_points});
  }
}

}  // namespace

std::vector<double> detrended_steps(const std::vector<double>& values) {
  std::vector<double> steps;
  for (std::size_t n = 1; n < values.size(); ++n) steps.push_back(std::log(values[n] / values[n - 1]));
  if (steps.empty() || !std::ranges::all_of(steps, [](double step) { return std::isfinite(step); })) {
    steps.assign(steps.size(), no_result);
    return steps;
  }
  std::vector<double> sorted = steps;
  std::ranges::sort(sorted);
  for (double& step : steps) step -= sorted[sorted.size() / 2];
  return steps;
}

Findings check_smoothness(const Setting& setting) {
  Findings findings;
  Chart chart{"Nominal coil: steps in tube diameter", {"tube diameter [mm]"}, {"step less the trend [%]"}};
  for (const double reynolds : {1000, 3000}) add_diameter_series(setting, reynolds, findings, chart);
  findings.plots.push_back({"smoothness", chart});
  return findings;
}

}  // namespace finflow::validation
