#pragma once

#include <memory>

#include "solver/linear/multigrid.hpp"

namespace finflow::solver {

// Solves the coarsest level of a multigrid. If that is flat, each column along z is one unknown.
class CoarseSolver {
 public:
  virtual ~CoarseSolver() = default;
  virtual void set_matrix(const Stencil& stencil) = 0;
  virtual void solve(const Stencil& stencil, const Field<float>& rhs, Field<float>& x) = 0;
};

// For one rank: by LU factorisation. If PETSc is running, its options under the prefix override that.
std::unique_ptr<CoarseSolver> direct_solver(const Partition& partition, const MultigridSettings& settings);

// For several ranks: each gathers the whole level in one collective step, and goes on with multigrid alone.
std::unique_ptr<CoarseSolver> gathering_solver(const Grid& grid, const Partition& partition,
                                               const MultigridSettings& settings);

}  // namespace finflow::solver
