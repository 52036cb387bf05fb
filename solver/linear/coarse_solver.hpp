#pragma once

#include <memory>
#include <string>

#include "solver/linear/stencil.hpp"
#include "solver/sparse/sparse_solver.hpp"

namespace finflow::solver {

// Solves the coarsest level of a multigrid. Several ranks gather it in one collective step, and each then has
// PETSc solve the whole. A wide level with layers stays with its owners, and PETSc gathers it step by step.
// One rank factorises it, and turns to PETSc only for options under the prefix.
class CoarseSolver {
 public:
  // If the level is `flat`, each column along z is one unknown.
  CoarseSolver(const Partition& partition, bool convects, bool flat, const std::string& options_prefix);

  // Both are collective.
  void set_matrix(const Stencil& stencil);
  void solve(const Stencil& stencil, const Field<float>& rhs, Field<float>& x);

 private:
  [[nodiscard]] int owned_count() const;
  [[nodiscard]] int unknown(mesh::Counts cell) const;
  template <class Work>
  void for_each_owned(const Work& work) const;
  [[nodiscard]] std::vector<SparseRow> owned_rows(const Stencil& stencil) const;
  template <class Value>
  [[nodiscard]] std::vector<Value> gathered(std::vector<Value> owned) const;

  Partition partition_;
  mesh::Counts shape_;  // of the unknowns, which run by rank, and then x slowest and z fastest
  bool is_wide_;
  std::vector<int> counts_;     // of each rank's unknowns
  std::vector<int> columns_;    // the first unknown of each, with y fastest
  std::vector<double> scales_;  // of each equation; zero if it is empty
  std::unique_ptr<SparseSolver> solver_;
};

}  // namespace finflow::solver
