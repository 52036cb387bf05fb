#pragma once

#include <petscksp.h>

#include <string>

#include "mesh/parallel/petsc_handle.hpp"
#include "solver/linear/stencil.hpp"

namespace finflow::solver {

// Solves a small stencil system through PETSc. PETSc options under `prefix` override the method.
//
// If `flat`, each column along z is one unknown. That leaves a few for each rank, which every rank can
// solve by LU after one collective step. Otherwise LU would serialise on many ranks, and gives way there to
// algebraic multigrid.
class CoarseSolver {
 public:
  CoarseSolver(const Partition& partition, const std::string& prefix, bool flat);

  void set_matrix(const Stencil& stencil);
  void solve(const Stencil& stencil, const Field<float>& rhs, Field<float>& x);

 private:
  [[nodiscard]] PetscInt unknown(const mesh::Counts& local_cell) const;

  Partition partition_;
  int layers_;  // unknowns in a column
  mesh::PetscHandle<Mat, MatDestroy> matrix_;
  mesh::PetscHandle<Vec, VecDestroy> rhs_;
  mesh::PetscHandle<Vec, VecDestroy> x_;
  mesh::PetscHandle<KSP, KSPDestroy> solver_;
};

}  // namespace finflow::solver
