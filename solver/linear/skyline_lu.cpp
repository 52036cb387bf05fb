#include "solver/linear/skyline_lu.hpp"

#include "solver/vocabulary.hpp"

namespace finflow::solver {
namespace {

double dot_product(const double* a, const double* b, int count) {
  return sum_over_values(count, [=](int n) { return a[n] * b[n]; });
}

}  // namespace

void SkylineLu::factorise(const std::vector<SparseRow>& rows) {
  const int size = static_cast<int>(rows.size());
  first_.resize(size);
  origin_.resize(size);
  Index stored = 0;
  for (int n = 0; n < size; ++n) {
    first_[n] = n;
    for (const int column : rows[n].columns) first_[n] = column < 0 ? first_[n] : std::min(first_[n], column);
    origin_[n] = stored - first_[n];
    stored += n - first_[n];
  }
  lower_.assign(stored + 1, 0);
  upper_.assign(stored + 1, 0);
  inverse_pivot_.assign(size, 0);
  std::vector<double> diagonal(size);
  for (int n = 0; n < size; ++n) {
    for (int entry = 0; entry < SparseRow::width; ++entry) {
      const int m = rows[n].columns[entry];
      if (m < 0) continue;
      (m == n  ? diagonal[n]
       : m < n ? lower_[origin_[n] + m]
               : upper_[origin_[m] + n]) += rows[n].values[entry];
    }
  }
  // Of row `row` of L and column `column` of U, before `end`.
  const auto overlap = [&](int row, int column, int end) {
    const int from = std::max(first_[row], first_[column]);
    return dot_product(&lower_[origin_[row] + from], &upper_[origin_[column] + from], end - from);
  };
  // A sealed pocket of fluid leaves its last pivot at round-off. That unknown is held at zero.
  constexpr double singular_share = 1e-13;
  for (int n = 0; n < size; ++n) {
    for (int m = first_[n]; m < n; ++m) {
      upper_[origin_[n] + m] -= overlap(m, n, m);
      lower_[origin_[n] + m] = (lower_[origin_[n] + m] - overlap(n, m, m)) * inverse_pivot_[m];
    }
    const double pivot = diagonal[n] - overlap(n, n, n);
    inverse_pivot_[n] = pivot > singular_share * diagonal[n] ? 1 / pivot : 0;
  }
}

void SkylineLu::solve(std::vector<double>& values) const {
  const int size = static_cast<int>(values.size());
  for (int n = 0; n < size; ++n)
    values[n] -= dot_product(&lower_[origin_[n] + first_[n]], &values[first_[n]], n - first_[n]);
  for (int n = size - 1; n >= 0; --n) {
    values[n] *= inverse_pivot_[n];
    for_each_value(n - first_[n], [above = &values[first_[n]], column = &upper_[origin_[n] + first_[n]],
                                   known = values[n]](int m) { above[m] -= column[m] * known; });
  }
}

}  // namespace finflow::solver
