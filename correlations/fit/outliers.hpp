#pragma once

#include <vector>

#include "correlations/fit/least_squares.hpp"

namespace finflow {

struct Outliers {
  std::vector<std::size_t> rows;
  std::vector<double> coefficients;  // of the fit without them; empty if there are none
};

// Rosner's generalised ESD test, on the studentised residuals of `solved`. The worst rows are taken out one
// by one, since an outlier can bend the fit towards itself, and so hide itself and others.
Outliers find_outliers(const DataColumns& x, const DataColumn& y, const LeastSquares& solved);

}  // namespace finflow
