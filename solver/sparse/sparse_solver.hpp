#pragma once

#include <array>
#include <memory>
#include <vector>

namespace finflow::solver {

// A row of a seven-point matrix, with the diagonal first. A negative column is no entry, and entries in the
// same column add up.
struct SparseRow {
  static constexpr int width = 7;
  std::array<int, width> columns{};
  std::array<double, width> values{};
};

// Solves a system, given the rows and values that this process owns. Every matrix has the pattern of the
// first.
class SparseSolver {
 public:
  virtual ~SparseSolver() = default;
  virtual void set_matrix(const std::vector<SparseRow>& rows) = 0;
  // In place.
  virtual void solve(std::vector<double>& values) = 0;
};

// By Eigen's factorisations.
std::unique_ptr<SparseSolver> direct_solver(bool is_symmetric);

// The most columns of a grid with layers that each library factorises.
inline constexpr int eigen_lu_columns = 64;
inline constexpr int petsc_lu_columns = 256;

}  // namespace finflow::solver
