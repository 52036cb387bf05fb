#include "solver/linear/coarse_solver.hpp"

namespace finflow::solver {

using mesh::petsc_check;

namespace {

// In PETSc's order: x slowest, z fastest, which keeps the matrix's band narrow.
template <class Work>
void for_each_unknown(const Layout& layout, const Work& work) {
  for (int i = 0; i < layout.size[X]; ++i) {
    for (int j = 0; j < layout.size[Y]; ++j) {
      for (int k = 0; k < layout.size[Z]; ++k) work(mesh::Counts{i, j, k}, layout.at(i, j, k));
    }
  }
}

}  // namespace

CoarseSolver::CoarseSolver(const Partition& partition, const std::string& prefix) : partition_(partition) {
  constexpr int most_ranks_for_lu = 32;
  const auto rows = static_cast<PetscInt>(partition.owned().cells());
  petsc_check(MatCreateAIJ(partition.ranks(), rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, 7, nullptr, 4,
                           nullptr, matrix_.receive()));
  petsc_check(MatSetOption(matrix_.get(), MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  petsc_check(MatCreateVecs(matrix_.get(), x_.receive(), rhs_.receive()));
  petsc_check(KSPCreate(partition.ranks(), solver_.receive()));
  petsc_check(KSPSetOptionsPrefix(solver_.get(), prefix.c_str()));
  PC method = nullptr;
  petsc_check(KSPGetPC(solver_.get(), &method));
  if (partition.rank_count() <= most_ranks_for_lu) {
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
    if (cell[axis] < 0 || cell[axis] >= cells[axis]) return -1;
    if (axis == Z) continue;
    const auto above =
        std::upper_bound(partition_.cuts()[axis].begin(), partition_.cuts()[axis].end(), cell[axis]);
    block.begin[axis] = *(above - 1);
    block.end[axis] = *above;
  }
  const PetscInt column = block.begin[Y] * cells[X] + cell[X] * block.size(Y) + cell[Y] - block.begin[Y];
  return column * cells[Z] + cell[Z];
}

void CoarseSolver::set_matrix(const Stencil& stencil) {
  for_each_unknown(stencil.layout, [&](const mesh::Counts& cell, Index place) {
    const bool solved = stencil.inverse_pivot[place] > 0;
    std::array<PetscInt, 7> columns{unknown(cell)};
    std::array<PetscScalar, 7> values{solved ? stencil.sink[place] : 1.0};
    int entry = 1;
    for (const Axis axis : all_axes) {
      for (const int side : {-1, 1}) {
        const Index face = side > 0 ? place : place - stencil.layout.stride(axis);
        const double outflow = stencil.convects() ? side * double{stencil.flux[axis][face]} : 0;
        const double weight = solved ? stencil.link[axis][face] + positive_part(-outflow) : 0;
        mesh::Counts neighbour = cell;
        neighbour[axis] += side;
        columns[entry] = unknown(neighbour);
        values[entry++] = -weight;
        values[0] += weight;
      }
    }
    petsc_check(
        MatSetValues(matrix_.get(), 1, columns.data(), 7, columns.data(), values.data(), INSERT_VALUES));
  });
  petsc_check(MatAssemblyBegin(matrix_.get(), MAT_FINAL_ASSEMBLY));
  petsc_check(MatAssemblyEnd(matrix_.get(), MAT_FINAL_ASSEMBLY));
  petsc_check(KSPSetOperators(solver_.get(), matrix_.get(), matrix_.get()));
}

void CoarseSolver::solve(const Field<float>& rhs, Field<float>& x) {
  PetscScalar* values = nullptr;
  petsc_check(VecGetArrayWrite(rhs_.get(), &values));
  PetscScalar* next = values;
  for_each_unknown(partition_.layout(), [&](const mesh::Counts&, Index place) { *next++ = rhs[place]; });
  petsc_check(VecRestoreArrayWrite(rhs_.get(), &values));

  petsc_check(KSPSolve(solver_.get(), rhs_.get(), x_.get()));
  if (partition_.rank_count() > 1) mesh::traffic_count().reductions += 1;

  petsc_check(VecGetArray(x_.get(), &values));
  next = values;
  for_each_unknown(partition_.layout(),
                   [&](const mesh::Counts&, Index place) { x[place] = static_cast<float>(*next++); });
  petsc_check(VecRestoreArray(x_.get(), &values));
}

}  // namespace finflow::solver
