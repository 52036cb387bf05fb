#include "correlations/fit/least_squares.hpp"

#include <Eigen/QR>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace finflow {

double LeastSquares::variance_factor(std::size_t j) const {
  double sum = 0;
  for (const DataColumn& column : inverse_r) sum += column[j] * column[j];
  return sum;
}

LeastSquares solve_least_squares(const DataColumns& x, const DataColumn& y) {
  // With y as a last column, the factorisation leaves Q'y beside R.
  const auto rows = static_cast<Eigen::Index>(y.size());
  const auto count = static_cast<Eigen::Index>(x.size());
  Eigen::MatrixXd matrix(rows, count + 1);
  for (Eigen::Index j = 0; j <= count; ++j) std::ranges::copy(j < count ? x[j] : y, matrix.col(j).data());
  const Eigen::HouseholderQR<Eigen::Ref<Eigen::MatrixXd>> in_place(matrix);

  LeastSquares solved;
  constexpr double least_independent_share = 1e-6;
  for (Eigen::Index j = 0; j < count; ++j) {
    if (j >= rows ||
        std::abs(matrix(j, j)) <= least_independent_share * std::sqrt(inner_product(x[j], x[j]))) {
      solved.dependent_column = j;
      return solved;
    }
  }
  // One solve gives the inverse of R, and the coefficients as a last column.
  Eigen::MatrixXd solutions = Eigen::MatrixXd::Identity(count, count + 1);
  solutions.col(count) = matrix.col(count).head(count);
  matrix.topLeftCorner(count, count).triangularView<Eigen::Upper>().solveInPlace(solutions);
  solved.residuals = y;
  for (Eigen::Index j = 0; j < count; ++j) {
    solved.coefficients.push_back(solutions(j, count));
    solved.inverse_r.emplace_back(solutions.col(j).begin(), solutions.col(j).end());
    add_multiple(solved.residuals, -solutions(j, count), x[j]);
  }
  return solved;
}

DataColumns orthonormal_basis(const DataColumns& x, const LeastSquares& solved) {
  DataColumns basis(x.size(), DataColumn(solved.residuals.size()));
  for (std::size_t j = 0; j < x.size(); ++j) {
    for (std::size_t i = 0; i <= j; ++i) add_multiple(basis[j], solved.inverse_r[j][i], x[i]);
  }
  return basis;
}

DataColumn leverages(const DataColumns& basis) {
  DataColumn leverage(basis.front().size());
  for (const DataColumn& column : basis) {
    for (std::size_t i = 0; i < column.size(); ++i) leverage[i] += column[i] * column[i];
  }
  return leverage;
}

double inner_product(const DataColumn& a, const DataColumn& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(DataColumn& a, double factor, const DataColumn& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += factor * b[i];
}

double student_t_95(std::size_t degrees_of_freedom) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const boost::math::students_t_distribution<double, InDoubles> t(static_cast<double>(degrees_of_freedom));
  return quantile(t, 0.975);
}

}  // namespace finflow
