#include "correlations/fit/outliers.hpp"

#include <algorithm>
#include <numeric>

namespace finflow {
namespace {

// The first `remote` rows that are taken out are those of most leverage, and then those that fit worst.
Outliers peel_rows(DataColumns x, DataColumn y, LeastSquares solved, std::size_t remote) {
  constexpr double risk = 0.005;          // of naming any row of a table that has only scatter
  constexpr std::size_t many_rows = 200;  // among so many, a few hide nothing
  constexpr std::size_t most_outliers = 10;
  const std::size_t steps = std::min(most_outliers, (y.size() - x.size()) / 2);
  std::vector<std::size_t> rows(y.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<std::size_t> taken_out;
  Outliers found;
  while (taken_out.size() < steps) {
    const DataColumn leverage = leverages(orthonormal_basis(x, solved));
    DataColumn falls(leverage.size());  // of the sum of squares, without each row
    for (std::size_t i = 0; i < falls.size(); ++i)
      falls[i] = leverage[i] < 1 - 1e-9 ? solved.residuals[i] * solved.residuals[i] / (1 - leverage[i]) : 0;
    const DataColumn& ranking = taken_out.size() < remote ? leverage : falls;
    const std::ptrdiff_t worst = std::ranges::max_element(ranking) - ranking.begin();
    const std::size_t freedom = rows.size() - x.size() - 1;
    const double variance =
        (inner_product(solved.residuals, solved.residuals) - falls[worst]) / static_cast<double>(freedom);
    const double limit = student_t(freedom, risk / static_cast<double>(rows.size()));
    const bool stands_out = falls[worst] > limit * limit * variance;
    if (!stands_out && rows.size() > many_rows) break;
    taken_out.push_back(rows[worst]);
    rows.erase(rows.begin() + worst);
    y.erase(y.begin() + worst);
    for (DataColumn& column : x) column.erase(column.begin() + worst);
    solved = solve_least_squares(x, y);
    if (solved.dependent_column) break;
    if (stands_out) found = {taken_out, solved.coefficients};
  }
  return found;
}

}  // namespace

Outliers find_outliers(const DataColumns& x, const DataColumn& y, const LeastSquares& solved) {
  constexpr std::size_t remote = 3;  // a few rows that lie far out together all fit well
  const Outliers found = peel_rows(x, y, solved, 0);
  return found.rows.empty() ? peel_rows(x, y, solved, remote) : found;
}

}  // namespace finflow
