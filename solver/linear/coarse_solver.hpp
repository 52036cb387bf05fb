#pragma once

#include <petscksp.h>

#include <string>

#include "mesh/parallel/petsc_handle.hpp"
#include "solver/linear/stencil.hpp"

namespace finflow::solver {

// Solves a small stencil system through PETSc: by LU while it is small, and by algebraic multigrid on many
// ranks, where LU would serialise. PETSc options under `prefix` override that.
class CoarseSolver {
 public:
  CoarseSolver(const Partition& partition, const std::string& prefix);

  void set_matrix(const Stencil& stencil);
  void solve(const Field<float>& rhs, Field<float>& x);

 private:
  [[nodiscard]] PetscInt unknown(const mesh::Counts& local_cell) const;

  Partition partition_;
  mesh::PetscHandle<Mat, MatDestroy> matrix_;
  mesh::PetscHandle<Vec, VecDestroy> rhs_;
  mesh::PetscHandle<Vec, VecDestroy> x_;
  mesh::PetscHandle<KSP, KSPDestroy> solver_;
};

}  // namespace finflow::solver
