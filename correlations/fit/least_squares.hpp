#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace finflow {

using DataColumn = std::vector<double>;
using DataColumns = std::vector<DataColumn>;  // of equal length

// The minimiser of |X b - y|, from X = Q R.
struct LeastSquares {
  // The first column that those before it all but determine. If set, nothing else is.
  std::optional<std::size_t> dependent_column;
  std::vector<double> coefficients;
  DataColumn residuals;   // y - X b
  DataColumns inverse_r;  // by columns; upper triangular

  // Entry (j, j) of the inverse of X'X: the variance of b_j for residuals of unit variance.
  [[nodiscard]] double variance_factor(std::size_t j) const;
};

// Householder QR. Needs at least as many rows as columns.
LeastSquares solve_least_squares(const DataColumns& x, const DataColumn& y);

// Q: orthonormal columns that span those of X.
DataColumns orthonormal_basis(const DataColumns& x, const LeastSquares& solved);

// The diagonal of Q Q': how much each row's own y counts in its fitted value.
DataColumn leverages(const DataColumns& basis);

double inner_product(const DataColumn& a, const DataColumn& b);

// a += factor * b.
void add_multiple(DataColumn& a, double factor, const DataColumn& b);

// Half the width of a two-sided 95 % interval, in standard errors (Student's t).
double student_t_95(std::size_t degrees_of_freedom);

// The same for an interval that is missed with this probability.
double student_t(std::size_t degrees_of_freedom, double risk);

// The searches for the shape of a law. `base` holds the independent columns that are in it in any case.

// The candidate columns worth adding, by stepwise selection on the leave-one-out error.
std::vector<std::size_t> select_columns(const DataColumns& base, const DataColumns& candidates,
                                        const DataColumn& y);

// max(0, x - knee).
DataColumn hinge_column(const DataColumn& x, double knee);

// The knee whose hinge column best completes `base`, with two distinct x or more on either side.
std::optional<double> find_knee(const DataColumns& base, const DataColumn& x, const DataColumn& y);

}  // namespace finflow
