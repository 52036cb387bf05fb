#include "solver/linear/small_solve.hpp"

// Too small to gain from vectors, and GCC 12 warns falsely inside Eigen's AVX-512 code.
#define EIGEN_DONT_VECTORIZE
#include <Eigen/Cholesky>

namespace finflow::solver {

std::vector<double> solve_symmetric(const std::vector<double>& matrix, const std::vector<double>& rhs) {
  if (rhs.empty()) return {};
  // A bounded size gives types that no other file instantiates with other settings.
  constexpr int largest = 31;
  using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::DontAlign, largest, largest>;
  using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::DontAlign, largest, 1>;
  const auto size = static_cast<Eigen::Index>(rhs.size());
  const Matrix dense = Eigen::Map<const Matrix>(matrix.data(), size, size);
  const Vector solution = dense.ldlt().solve(Eigen::Map<const Vector>(rhs.data(), size));
  return {solution.data(), solution.data() + size};
}

}  // namespace finflow::solver
