#include "solver/sparse/sparse_solver.hpp"

// Too small to gain from vectors, and GCC 12 warns falsely inside Eigen's AVX-512 code.
#define EIGEN_DONT_VECTORIZE
#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>

namespace finflow::solver {
namespace {

using EigenMatrix = Eigen::SparseMatrix<double>;

template <class Factors>
class EigenSolver final : public SparseSolver {
 public:
  void set_matrix(const std::vector<SparseRow>& rows) override {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(rows.size() * SparseRow::width);
    for (const SparseRow& row : rows) {
      for (int n = 0; n < SparseRow::width; ++n) {
        if (row.columns[n] >= 0) entries.emplace_back(row.columns[0], row.columns[n], row.values[n]);
      }
    }
    EigenMatrix matrix(std::ssize(rows), std::ssize(rows));
    matrix.setFromTriplets(entries.begin(), entries.end());
    if (factors_.rows() == 0) factors_.analyzePattern(matrix);
    factors_.factorize(matrix);
  }

  // A matrix that has no factors comes from fields that have blown up, and gives no correction.
  void solve(std::vector<double>& values) override {
    Eigen::Map<Eigen::VectorXd> x(values.data(), std::ssize(values));
    if (factors_.info() == Eigen::Success) {
      x = factors_.solve(x).eval();
    } else {
      x.setZero();
    }
  }

 private:
  Factors factors_;
};

}  // namespace

std::unique_ptr<SparseSolver> direct_solver(bool is_symmetric) {
  if (is_symmetric) return std::make_unique<EigenSolver<Eigen::SimplicialLDLT<EigenMatrix>>>();
  return std::make_unique<EigenSolver<Eigen::SparseLU<EigenMatrix>>>();
}

}  // namespace finflow::solver
