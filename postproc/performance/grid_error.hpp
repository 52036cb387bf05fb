#pragma once

#include "postproc/performance/result.hpp"

namespace finflow {

// Richardson extrapolation and Roache's grid convergence index, from values on three grids, coarsest first.
// `widths` are in proportion to their cell sizes, and `formal_order` is the method's.
GridError estimate_grid_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                              double formal_order);

// Weights on the three values that give a, where a + b width^2 is fitted to them by least squares, with
// errors in proportion to width^2.
std::array<double, 3> extrapolation_weights(const std::array<double, 3>& widths);

// That fit, for grids too coarse to show their order. `scatter` is the relative error that follows no trend.
GridError fit_grid_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                         double scatter);

}  // namespace finflow
