#include "solver/linear/krylov.hpp"

#include <petscksp.h>

#include "mesh/parallel/petsc_handle.hpp"

namespace finflow::solver {
namespace {

using mesh::petsc_check;

// What PETSc's callbacks work with. A vector holds the owned planes as they lie in memory, padding and all.
struct Shell {
  const Partition& partition;
  Multigrid& multigrid;
  Field<float>& in;
  Field<float>& out;
  std::vector<float> owned;

  void load(Vec vector, Field<float>& field) const {
    const PetscScalar* values = nullptr;
    petsc_check(VecGetArrayRead(vector, &values));
    const int count = partition.layout().plane;
    for_each_plane(partition.layout(), [&](int i) {
      for_each_value(count, [to = field.plane(i), from = values + Index{i} * count](int n) {
        to[n] = static_cast<float>(from[n]);
      });
    });
    petsc_check(VecRestoreArrayRead(vector, &values));
  }

  void store(const Field<float>& field, Vec vector) const {
    PetscScalar* values = nullptr;
    petsc_check(VecGetArrayWrite(vector, &values));
    const int count = partition.layout().plane;
    for_each_plane(partition.layout(), [&](int i) {
      for_each_value(count, [from = field.plane(i), to = values + Index{i} * count,
                             counts = owned.data()](int n) { to[n] = counts[n] * from[n]; });
    });
    petsc_check(VecRestoreArrayWrite(vector, &values));
  }
};

// The residual with no right-hand side is -A x.
PetscErrorCode multiply(Mat matrix, Vec x, Vec product) {
  Shell* shell = nullptr;
  petsc_check(MatShellGetContext(matrix, &shell));
  const Layout& layout = shell->partition.layout();
  shell->load(x, shell->out);
  shell->partition.exchange(shell->out);
  mesh::clear(layout, shell->in);
  for_each_plane(layout, [&](int i) {
    plane_residual(shell->multigrid.stencil(), i, shell->in, shell->out, shell->in.plane(i));
  });
  shell->store(shell->in, product);
  return VecScale(product, -1);
}

PetscErrorCode precondition(PC preconditioner, Vec rhs, Vec x) {
  Shell* shell = nullptr;
  petsc_check(PCShellGetContext(preconditioner, &shell));
  shell->load(rhs, shell->in);
  shell->multigrid.solve(shell->in, shell->out);
  shell->store(shell->out, x);
  return 0;
}

}  // namespace

void krylov_solve(const Partition& partition, Multigrid& multigrid, const std::string& prefix,
                  double reduction, Field<float>& rhs, Field<float>& x) {
  constexpr int most_iterations = 3;
  Shell shell{partition, multigrid, rhs, x, mesh::owned_places(partition.layout())};
  const PetscInt rows = partition.layout().size[X] * partition.layout().plane;
  mesh::PetscHandle<Mat, MatDestroy> matrix;
  petsc_check(MatCreateShell(partition.ranks(), rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, &shell,
                             matrix.receive()));
  petsc_check(MatShellSetOperation(matrix.get(), MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));

  mesh::PetscHandle<KSP, KSPDestroy> solver;
  petsc_check(KSPCreate(partition.ranks(), solver.receive()));
  petsc_check(KSPSetOptionsPrefix(solver.get(), prefix.c_str()));
  petsc_check(KSPSetOperators(solver.get(), matrix.get(), matrix.get()));
  petsc_check(KSPSetType(solver.get(), KSPBCGS));
  petsc_check(KSPSetPCSide(solver.get(), PC_RIGHT));
  petsc_check(KSPSetTolerances(solver.get(), reduction, 0, PETSC_DEFAULT, most_iterations));
  PC preconditioner = nullptr;
  petsc_check(KSPGetPC(solver.get(), &preconditioner));
  petsc_check(PCSetType(preconditioner, PCSHELL));
  petsc_check(PCShellSetContext(preconditioner, &shell));
  petsc_check(PCShellSetApply(preconditioner, precondition));
  petsc_check(KSPSetFromOptions(solver.get()));

  mesh::PetscHandle<Vec, VecDestroy> right;
  mesh::PetscHandle<Vec, VecDestroy> solution;
  petsc_check(MatCreateVecs(matrix.get(), solution.receive(), right.receive()));
  shell.store(rhs, right.get());
  petsc_check(KSPSolve(solver.get(), right.get(), solution.get()));
  shell.load(solution.get(), x);
}

}  // namespace finflow::solver
