#pragma once

#include <cmath>
#include "postproc/performance/result.hpp"

namespace finflow {

// Richardson extrapolation and Roache's grid convergence index, from values on three grids, coarsest first.
// `widths` are in proportion to their cell sizes, and `formal_order` is the method's.
GridError estimate_grid_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                              double formal_order);

// How three coarse grids give a value and an error bar. The factors are empirical: see docs/grid.md.
struct ErrorRule {
  std::size_t partner;      // the grid that the last one is extrapolated with
  double correction_share;  // of the step from the last grid to that value
  double misfit_share;      // of the difference that the other partner would make
  double floor;             // on the relative bar at resolution 1, for the error that shows no trend
  double floor_order;

  [[nodiscard]] double floor_at(double resolution) const {
    return floor * std::pow(resolution, -floor_order);
  }
};
inline constexpr ErrorRule smooth_rule{1, 0.5, 1, 0.0055, 1.5};
// Grids far apart keep the scatter from being amplified.
inline constexpr ErrorRule scattered_rule{0, 1, 0.7, 0.017, 1};

// Of the three values, in Richardson's extrapolation at second order from the last grid and `partner`.
std::array<double, 3> extrapolation_weights(const std::array<double, 3>& widths, std::size_t partner);

// For grids that are too coarse to show an order. `resolution` is that of the last.
GridError fit_grid_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                         const ErrorRule& rule, double resolution);

}  // namespace finflow
