#include "solver/linear/coarse_solver.hpp"

namespace finflow::solver {

using mesh::petsc_check;

namespace {

// Calls work(cell, place, local row) for each owned cell. Rows run x slowest and z fastest, for a narrow
// band.
template <class Work>
void for_each_row(const Layout& layout, int layers, const Work& work) {
  for (int i = 0; i < layout.size[X]; ++i) {
    for (int j = 0; j < layout.size[Y]; ++j) {
      for (int k = 0; k < layout.size[Z]; ++k) {
        work(mesh::Counts{i, j, k}, layout.at(i, j, k), (i * layout.size[Y] + j) * layers + k % layers);
      }
    }
  }
}

// The diagonal, then the neighbours below and above along each axis.
struct Row {
  std::array<PetscInt, 7> columns{};
  std::array<PetscScalar, 7> values{};
};

// Pure diffusion with no outlet fixes its solution only up to a constant. Tying the best connected unknown to
// zero fixes that, and leaves the differences as they are.
void tie_down(MPI_Comm ranks, std::vector<Row>& rows) {
  Row& strongest = *std::ranges::max_element(rows, {}, [](const Row& row) { return row.values[0]; });
  struct {
    double diagonal;
    int unknown;
  } best{strongest.values[0], static_cast<int>(strongest.columns[0])};
  MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MAXLOC, ranks);
  if (best.unknown == strongest.columns[0]) strongest.values[0] *= 2;
}

}  // namespace

CoarseSolver::CoarseSolver(const Partition& partition, const std::string& prefix, bool flat)
    : partition_(partition), layers_(flat ? 1 : partition.cells()[Z]) {
  constexpr int most_ranks_for_lu = 32;
  const PetscInt rows = partition.owned().size(X) * partition.owned().size(Y) * layers_;
  petsc_check(MatCreateAIJ(partition.ranks(), rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, 7, nullptr, 4,
                           nullptr, matrix_.receive()));
  petsc_check(MatSetOption(matrix_.get(), MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  petsc_check(MatCreateVecs(matrix_.get(), x_.receive(), rhs_.receive()));
  petsc_check(KSPCreate(partition.ranks(), solver_.receive()));
  petsc_check(KSPSetOptionsPrefix(solver_.get(), prefix.c_str()));
  PC method = nullptr;
  petsc_check(KSPGetPC(solver_.get(), &method));
  if (flat || partition.rank_count() <= most_ranks_for_lu) {
    petsc_check(KSPSetType(solver_.get(), KSPPREONLY));
    petsc_check(PCSetType(method, partition.rank_count() == 1 ? PCLU : PCREDUNDANT));
  } else {
    petsc_check(KSPSetType(solver_.get(), KSPGMRES));
    petsc_check(KSPSetTolerances(solver_.get(), 1e-3, 0, PETSC_DEFAULT, 30));
    petsc_check(PCSetType(method, PCGAMG));
  }
  petsc_check(KSPSetFromOptions(solver_.get()));
}

// Ranks number their unknowns one after another, x-blocks fastest. -1 beyond the domain.
PetscInt CoarseSolver::unknown(const mesh::Counts& local_cell) const {
  const mesh::Counts cells = partition_.cells();
  mesh::Counts cell{};
  mesh::Box block{{}, cells};
  for (const Axis axis : all_axes) {
    cell[axis] = partition_.owned().begin[axis] + local_cell[axis];
    if (partition_.periodic(axis)) cell[axis] = (cell[axis] + cells[axis]) % cells[axis];
    if (cell[axis] < 0 || cell[axis] >= cells[axis]) return -1;
    if (axis == Z) continue;
    const auto above =
        std::upper_bound(partition_.cuts()[axis].begin(), partition_.cuts()[axis].end(), cell[axis]);
    block.begin[axis] = *(above - 1);
    block.end[axis] = *above;
  }
  const PetscInt column = block.begin[Y] * cells[X] + cell[X] * block.size(Y) + cell[Y] - block.begin[Y];
  return column * layers_ + cell[Z] % layers_;
}

void CoarseSolver::set_matrix(const Stencil& stencil) {
  std::vector<Row> rows(static_cast<std::size_t>(stencil.layout.size[X]) * stencil.layout.size[Y] * layers_);
  for_each_row(stencil.layout, layers_, [&](const mesh::Counts& cell, Index place, int index) {
    Row& row = rows[index];
    const bool solved = stencil.inverse_pivot[place] > 0;
    row.columns[0] = unknown(cell);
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
  if (partition_.periodic(X) && !stencil.convects()) tie_down(partition_.ranks(), rows);
  petsc_check(MatZeroEntries(matrix_.get()));
  for (Row& row : rows) {
    if (row.values[0] == 0) row.values[0] = 1;
    petsc_check(MatSetValues(matrix_.get(), 1, row.columns.data(), 7, row.columns.data(), row.values.data(),
                             ADD_VALUES));
  }
  petsc_check(MatAssemblyBegin(matrix_.get(), MAT_FINAL_ASSEMBLY));
  petsc_check(MatAssemblyEnd(matrix_.get(), MAT_FINAL_ASSEMBLY));
  petsc_check(KSPSetOperators(solver_.get(), matrix_.get(), matrix_.get()));
}

void CoarseSolver::solve(const Stencil& stencil, const Field<float>& rhs, Field<float>& x) {
  PetscScalar* values = nullptr;
  petsc_check(VecZeroEntries(rhs_.get()));
  petsc_check(VecGetArray(rhs_.get(), &values));
  for_each_row(stencil.layout, layers_,
               [&](const mesh::Counts&, Index place, int row) { values[row] += rhs[place]; });
  petsc_check(VecRestoreArray(rhs_.get(), &values));

  petsc_check(KSPSolve(solver_.get(), rhs_.get(), x_.get()));
  if (partition_.rank_count() > 1) mesh::traffic_count().reductions += 1;

  petsc_check(VecGetArray(x_.get(), &values));
  for_each_row(stencil.layout, layers_, [&](const mesh::Counts&, Index place, int row) {
    x[place] = stencil.sink[place] >= 0 ? static_cast<float>(values[row]) : 0;
  });
  petsc_check(VecRestoreArray(x_.get(), &values));
}

}  // namespace finflow::solver
