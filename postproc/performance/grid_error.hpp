#pragma once

#include "postproc/performance/result.hpp"

namespace finflow {

// Richardson extrapolation and Roache's grid convergence index, from values on three grids, coarsest first.
// `widths` are in proportion to their cell sizes, and `formal_order` is the method's.
GridError estimate_grid_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                              double formal_order);

}  // namespace finflow
