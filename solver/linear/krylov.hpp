#pragma once

#include "solver/linear/multigrid.hpp"

namespace finflow::solver {

// Takes so many steps of flexible conjugate gradients (Notay 2000) for a symmetric A x = rhs, with one
// multigrid cycle as preconditioner. Overwrites `rhs` and `room`. PETSc's would need the fields copied to
// double precision at each step, and one rank to load it.
void krylov_solve(const Partition& partition, Multigrid& multigrid, int steps, Field<float>& rhs,
                  Field<float>& x, FaceField<float>& room);

}  // namespace finflow::solver
