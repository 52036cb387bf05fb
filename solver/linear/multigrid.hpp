#pragma once

#include "solver/linear/coarse_solver.hpp"
#include "solver/linear/coarsening.hpp"
#include "solver/petsc/petsc.hpp"

namespace finflow::solver {

struct MultigridSettings {
  bool convects = false;
  std::string coarse_prefix{};  // of PETSc's options for the coarsest level
  bool flat_coarsest = false;   // see CoarseSolver; for a field that varies little along z
  int extra_sweeps = 0;         // after each coarse correction, beyond the one
};

// Geometric multigrid on a Stencil. It sees coefficients only, so thin cells, blocked cells and jumps in
// conductivity need nothing special.
class Multigrid {
 public:
  Multigrid(const Grid& grid, const Partition& partition, MultigridSettings settings);

  // Fill this, then call prepare(). The coarser levels follow it when they are first needed.
  Stencil& stencil() { return levels_.front().stencil; }
  [[nodiscard]] const Stencil& stencil() const { return levels_.front().stencil; }
  void prepare();

  // Approximates x = A^-1 rhs, starting from zero.
  void solve(const Field<float>& rhs, Field<float>& x, int cycles = 1);
  // The short waves of that alone, from the two finest levels. It needs no collective step.
  void solve_locally(const Field<float>& rhs, Field<float>& x);
  // So many steps of flexible conjugate gradients (Notay 2000) for a symmetric A, with one cycle as
  // preconditioner. Overwrites `rhs` and `room`. PETSc's would need the fields copied to double precision at
  // each step, and one rank to load it.
  void solve_by_gradients(int steps, Field<float>& rhs, Field<float>& x, FaceField<float>& room);

 private:
  struct Level {
    Partition partition;
    Stencil stencil;
    Field<float> rhs;  // the finest level uses the caller's
    Field<float> x;
  };
  [[nodiscard]] Phase phase() const { return settings_.convects ? Phase::energy : Phase::pressure; }
  void prepare_levels(std::size_t count);
  void smooth(std::size_t depth, const Field<float>& rhs, Field<float>& x, Sweep sweep) const;
  template <class SolveCoarser>
  void correct(std::size_t depth, const Field<float>& rhs, Field<float>& x,
               const SolveCoarser& solve_coarser);
  void cycle(std::size_t depth, const Field<float>& rhs, Field<float>& x, Sweep first);

  MultigridSettings settings_;
  std::vector<Level> levels_;
  std::vector<Coarsening> coarsenings_;
  std::unique_ptr<CoarseSolver> coarse_solver_;
  std::size_t prepared_ = 0;  // levels, of which the coarse solver counts as one
};

}  // namespace finflow::solver
