#pragma once

#include <string>

#include "solver/linear/multigrid.hpp"

namespace finflow::solver {

// Solves A x = rhs until the residual has fallen by `reduction`: PETSc's BiCGStab, matrix-free, with one
// multigrid cycle as preconditioner. PETSc options under `prefix` override that. Overwrites rhs.
void krylov_solve(const Partition& partition, Multigrid& multigrid, const std::string& prefix,
                  double reduction, Field<float>& rhs, Field<float>& x);

}  // namespace finflow::solver
