#include "solver/linear/coarse_solver.hpp"
#include "solver/linear/petsc_calls.hpp"
#include "solver/linear/skyline_lu.hpp"

namespace finflow::solver {
namespace {

class PetscLu {
 public:
  PetscLu(int size, const std::string& prefix) {
    CALL_PETSC(MatCreateSeqAIJ, MPI_COMM_SELF, size, size, SparseRow::width, nullptr, &matrix_);
    CALL_PETSC(MatCreateVecs, matrix_, &x_, &rhs_);
    CALL_PETSC(KSPCreate, MPI_COMM_SELF, &solver_);
    CALL_PETSC(KSPSetOptionsPrefix, solver_, prefix.c_str());
    CALL_PETSC(KSPSetOperators, solver_, matrix_, matrix_);
    CALL_PETSC(KSPSetType, solver_, KSPPREONLY);
    PC method = nullptr;
    CALL_PETSC(KSPGetPC, solver_, &method);
    CALL_PETSC(PCSetType, method, PCLU);
    CALL_PETSC(KSPSetFromOptions, solver_);
  }
  PetscLu(const PetscLu&) = delete;
  PetscLu& operator=(const PetscLu&) = delete;
  ~PetscLu() {
    FROM_PETSC(KSPDestroy)(&solver_);
    FROM_PETSC(VecDestroy)(&rhs_);
    FROM_PETSC(VecDestroy)(&x_);
    FROM_PETSC(MatDestroy)(&matrix_);
  }

  void factorise(const std::vector<SparseRow>& rows) const {
    CALL_PETSC(MatZeroEntries, matrix_);
    const auto set_values = &FROM_PETSC(MatSetValues);
    for (const SparseRow& row : rows) {
      std::array<PetscInt, SparseRow::width> columns{};
      std::ranges::copy(row.columns, columns.begin());
      petsc_check(set_values(matrix_, 1, columns.data(), SparseRow::width, columns.data(), row.values.data(),
                             ADD_VALUES));
    }
    CALL_PETSC(MatAssemblyBegin, matrix_, MAT_FINAL_ASSEMBLY);
    CALL_PETSC(MatAssemblyEnd, matrix_, MAT_FINAL_ASSEMBLY);
  }

  void solve(std::vector<double>& values) const {
    const std::vector<double> rhs = values;
    CALL_PETSC(VecPlaceArray, rhs_, rhs.data());
    CALL_PETSC(VecPlaceArray, x_, values.data());
    CALL_PETSC(KSPSolve, solver_, rhs_, x_);
    CALL_PETSC(VecResetArray, rhs_);
    CALL_PETSC(VecResetArray, x_);
  }

 private:
  Mat matrix_ = nullptr;
  Vec rhs_ = nullptr;
  Vec x_ = nullptr;
  KSP solver_ = nullptr;
};

class DirectSolver final : public CoarseSolver {
 public:
  DirectSolver(const Partition& partition, const MultigridSettings& settings)
      : partition_(partition),
        layers_(settings.flat_coarsest ? 1 : partition.cells()[Z]),
        values_(static_cast<std::size_t>(partition.cells()[X]) * partition.cells()[Y] * layers_) {
    if (petsc_is_running()) petsc_.emplace(std::ssize(values_), settings.coarse_prefix);
  }

  void set_matrix(const Stencil& stencil) override {
    std::vector<SparseRow> rows(values_.size());
    for_each_unknown([&](const mesh::Counts& cell, Index place, int index) {
      SparseRow& row = rows[index];
      const bool solved = stencil.inverse_pivot[place] > 0;
      row.columns[0] = index;
      if (solved) row.values[0] += stencil.sink[place];
      for (const Axis axis : all_axes) {
        for (const int side : {-1, 1}) {
          const int entry = 2 * axis + (side > 0 ? 2 : 1);
          const bool inside_row = axis == Z && layers_ == 1;
          row.columns[entry] = inside_row ? -1 : unknown(mesh::shifted(cell, axis, side));
          if (!solved || inside_row) continue;
          const Index face = side > 0 ? place : place - stencil.layout.stride(axis);
          const double outflow = stencil.convects() ? side * double{stencil.flux[axis][face]} : 0;
          const double weight = stencil.link[axis][face] + negative_part(outflow);
          row.values[entry] -= weight;
          row.values[0] += weight;
        }
      }
    });
    // Pure diffusion with no outlet fixes its solution only up to a constant. Tying the best connected
    // unknown to zero fixes that, and leaves the differences as they are.
    if (partition_.periodic(X) && !stencil.convects())
      std::ranges::max_element(rows, {}, [](const SparseRow& row) { return row.values[0]; })->values[0] *= 2;
    for (SparseRow& row : rows) {
      if (row.values[0] == 0) row.values[0] = 1;
    }
    petsc_ ? petsc_->factorise(rows) : own_.factorise(rows);
  }

  void solve(const Stencil& stencil, const Field<float>& rhs, Field<float>& x) override {
    std::ranges::fill(values_, 0);
    for_each_unknown([&](const mesh::Counts&, Index place, int index) { values_[index] += rhs[place]; });
    petsc_ ? petsc_->solve(values_) : own_.solve(values_);
    for_each_unknown([&](const mesh::Counts&, Index place, int index) {
      x[place] = stencil.sink[place] >= 0 ? static_cast<float>(values_[index]) : 0;
    });
  }

 private:
  // Unknowns run x slowest and z fastest, for a narrow band. -1 beyond the domain.
  [[nodiscard]] int unknown(mesh::Counts cell) const {
    const mesh::Counts& cells = partition_.layout().size;
    for (const Axis axis : all_axes) {
      if (partition_.periodic(axis)) cell[axis] = (cell[axis] + cells[axis]) % cells[axis];
      if (cell[axis] < 0 || cell[axis] >= cells[axis]) return -1;
    }
    return (cell[X] * cells[Y] + cell[Y]) * layers_ + cell[Z] % layers_;
  }

  // Calls work(cell, place, unknown) for each cell.
  template <class Work>
  void for_each_unknown(const Work& work) const {
    const Layout& layout = partition_.layout();
    const int step = layers_ == 1 ? 0 : 1;
    for (int i = 0; i < layout.size[X]; ++i) {
      for (int j = 0; j < layout.size[Y]; ++j) {
        for (int k = 0; k < layout.size[Z]; ++k)
          work(mesh::Counts{i, j, k}, layout.at(i, j, k), (i * layout.size[Y] + j) * layers_ + k * step);
      }
    }
  }

  Partition partition_;
  int layers_;  // unknowns in a column
  std::vector<double> values_;
  SkylineLu own_;
  std::optional<PetscLu> petsc_;
};

}  // namespace

std::unique_ptr<CoarseSolver> direct_solver(const Partition& partition, const MultigridSettings& settings) {
  return std::make_unique<DirectSolver>(partition, settings);
}

}  // namespace finflow::solver
