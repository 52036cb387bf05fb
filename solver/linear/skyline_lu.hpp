#pragma once

#include <array>
#include <vector>

namespace finflow::solver {

// A row of a seven-point matrix, with the diagonal first. A negative column is no entry.
struct SparseRow {
  static constexpr int width = 7;
  std::array<int, width> columns{};
  std::array<double, width> values{};
};

// Doolittle's LU factorisation within the envelope of a small matrix (Jennings 1966). The pattern must be
// symmetric, and the diagonal dominant, since there is no pivoting.
class SkylineLu {
 public:
  void factorise(const std::vector<SparseRow>& rows);
  // In place.
  void solve(std::vector<double>& values) const;

 private:
  // Row n of L and column n of U run from first_[n] to n - 1, and entry m of either is at origin_[n] + m.
  std::vector<int> first_;
  std::vector<std::ptrdiff_t> origin_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> inverse_pivot_;
};

}  // namespace finflow::solver
