#pragma once

#include <cmath>
#include "postproc/performance/result.hpp"

namespace finflow {

// Values on three grids, coarsest first, with the order that they show. The last is taken as it is, with no
// bar. `widths` are in proportion to their cell sizes, and `formal_order` is the method's.
GridError observed_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                         double formal_order);

// How three coarse grids give a value and an error bar. The factors are empirical: see
// docs/method/grid-and-solver.md.
struct ErrorRule {
  double correction_share;  // of the step from the last grid to the extrapolated value
  double misfit_share;      // of the difference that extrapolating with the middle grid would make
  double floor;             // on the relative bar at resolution 1, for the error that shows no trend
  double floor_order;
  double unresolved_share;  // in place of correction_share, for a large step on a coarse grid
  double order = 2;         // the method's

  [[nodiscard]] double floor_at(double resolution) const {
    return floor * std::pow(resolution, -floor_order);
  }
};
inline constexpr ErrorRule smooth_rule{0.6, 0.7, 0.005, 1.5, 1.5};
inline constexpr ErrorRule sheared_rule{1, 0.7, 0.01, 1.5, 1};
inline constexpr ErrorRule scattered_rule{1, 0.7, 0.017, 1, 1};
inline constexpr ErrorRule stepwise_rule{1, 0.7, 0.017, 1, 1, 1};

// Of the three values, in Richardson's extrapolation at this order from the last grid and `partner`. Grids
// far apart keep the scatter from being amplified.
std::array<double, 3> extrapolation_weights(const std::array<double, 3>& widths, double order,
                                            std::size_t partner = 0);

// The order that the grids show scatters too much to be used. `resolution` is that of the last.
GridError fit_grid_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                         const ErrorRule& rule, double resolution);

}  // namespace finflow
