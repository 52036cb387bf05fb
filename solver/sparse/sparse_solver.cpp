#include "solver/sparse/sparse_solver.hpp"

// Too small to gain from vectors, and GCC 12 warns falsely inside Eigen's AVX-512 code.
#define EIGEN_DONT_VECTORIZE
#include <Eigen/SparseLU>

namespace finflow::solver {
namespace {

class EigenLu final : public SparseSolver {
 public:
  void set_matrix(const std::vector<SparseRow>& rows) override {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(rows.size() * SparseRow::width);
    for (const SparseRow& row : rows) {
      for (int n = 0; n < SparseRow::width; ++n) {
        if (row.columns[n] >= 0) entries.emplace_back(row.columns[0], row.columns[n], row.values[n]);
      }
    }
    Matrix matrix(std::ssize(rows), std::ssize(rows));
    matrix.setFromTriplets(entries.begin(), entries.end());
    if (lu_.rows() == 0) {
      lu_.setPivotThreshold(0);  // the diagonal is dominant
      lu_.analyzePattern(matrix);
    }
    lu_.factorize(matrix);
  }

  // A matrix that has no factors comes from fields that have blown up, and gives no correction.
  void solve(std::vector<double>& values) override {
    Eigen::Map<Eigen::VectorXd> x(values.data(), std::ssize(values));
    if (lu_.info() == Eigen::Success) {
      x = lu_.solve(x).eval();
    } else {
      x.setZero();
    }
  }

 private:
  using Matrix = Eigen::SparseMatrix<double>;
  Eigen::SparseLU<Matrix> lu_;
};

}  // namespace

std::unique_ptr<SparseSolver> lu_solver() { return std::make_unique<EigenLu>(); }

}  // namespace finflow::solver
