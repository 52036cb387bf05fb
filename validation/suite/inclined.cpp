// Tilted and wavy channels, against exact solutions.
#include <fmt/format.h>

#include <numbers>

#include "validation/suite/groups.hpp"
#include "validation/suite/inclined_channel.hpp"

namespace finflow::validation {
namespace {

// Both figures on the finest of three grids, and on request the order from the errors of the other two. Those
// of the finest are too near to the iteration's.
void check_inclined(const std::string& name, const InclinedChannel& channel, int cells_along,
                    const std::array<double, 2>& exact, bool with_order, Findings& findings) {
  constexpr double tolerance = 0.005;
  constexpr double least_order = 1.8;
  const auto solve = [&](int refinement) {
    return channel.solve(cells_along * refinement, 16 * refinement + 1);
  };
  const std::array<std::string, 2> names{name + ": f Re", name + ": Nu"};
  const std::array<double, 2> finest = solve(4);
  for (const int figure : {0, 1}) {
    if (!std::isnan(exact[figure]))
      findings.checks.push_back(within(names[figure], exact[figure], finest[figure], tolerance));
  }
  if (!with_order) return;
  const std::array coarser{solve(1), solve(2)};
  for (const int figure : {0, 1}) {
    const double ratio = (coarser[0][figure] - exact[figure]) / (coarser[1][figure] - exact[figure]);
    Check order = at_least(names[figure] + ", observed order", 2, std::log2(std::abs(ratio)), least_order);
    // A sheared grid is close already on the coarsest grid, but shows its order only on much finer ones.
    if (channel.sheared) {
      order.band = {};
      findings.checks.push_back(
          within(names[figure] + ", 17 cells", exact[figure], coarser[0][figure], tolerance));
    }
    findings.checks.push_back(order);
  }
}

struct WavyReference {
  double amplitude;  // over the gap
  double reynolds;
  double friction_times_re;
  double nusselt;
};

// Sine waves five gaps long at Pr 0.7, by Fourier-Chebyshev collocation. Re 0.01 stands for Stokes flow.
constexpr std::array<WavyReference, 10> wavy_references{{{0.25, 0.01, 26.49639, no_result},
                                                         {0.25, 20, 26.54338, 7.12076},
                                                         {0.25, 100, 27.16434, 7.82959},
                                                         {0.25, 200, 27.97249, 7.84421},
                                                         {0.25, 400, 29.67541, 7.83344},
                                                         {0.5, 0.01, 34.90867, no_result},
                                                         {0.5, 20, 35.05094, 8.03239},
                                                         {0.5, 100, 37.19797, 8.80730},
                                                         {0.5, 200, 40.60430, 8.80449},
                                                         {0.5, 400, 50.76659, 8.83635}}};

}  // namespace

Findings check_inclined_channels(const Setting&) {
  using std::numbers::pi;
  Findings findings;
  for (const bool sheared : {false, true}) {
    const char* grid = sheared ? ", sheared grid" : "";
    for (const int degrees : {15, 30, sheared ? 37 : 45}) {
      const double slope = std::tan(degrees * pi / 180);
      const double stretch = 1 + slope * slope;
      check_inclined(fmt::format("Plates tilted by {} deg{}", degrees, grid),
                     {[=](double x) { return slope * x; }, InclinedChannel::pitch / slope, 100, 2, sheared},
                     18, {24 * stretch * stretch, 7.5407 * stretch}, !sheared, findings);
    }
    for (const WavyReference& row : wavy_references) {
      constexpr double wave_length = 5;
      check_inclined(fmt::format("Waves of amplitude {}, Re {}{}", row.amplitude, row.reynolds, grid),
                     {[=](double x) { return row.amplitude * std::sin(2 * pi * x / wave_length); },
                      wave_length, row.reynolds, 0.7, sheared},
                     static_cast<int>(88 * row.amplitude), {row.friction_times_re, row.nusselt},
                     row.reynolds == 100, findings);
    }
  }
  return findings;
}

}  // namespace finflow::validation
