#pragma once

#include "solver/petsc/petsc.hpp"

namespace finflow::solver {

// Throws, given PETSc's own words.
using PetscFailure = void (*)(const std::string& reason);

// What finflow asks of PETSc. See petsc.hpp.
class PetscPlugin {
 public:
  virtual ~PetscPlugin() = default;

  // Starts PETSc on these ranks, or adds the options if it runs already.
  virtual void start(const std::vector<std::string>& options, MPI_Comm ranks) = 0;
  // Ends PETSc if start() started it.
  virtual void end() = 0;

  [[nodiscard]] virtual bool has_options(const std::string& prefix) const = 0;
  [[nodiscard]] virtual std::vector<std::string> unused_options() const = 0;
  [[nodiscard]] virtual std::unique_ptr<SparseSolver> solver(const SparseSystem& system,
                                                             const std::string& prefix) const = 0;

  virtual void enter(Phase phase) const noexcept = 0;
  virtual void leave_phase() const noexcept = 0;
  virtual void enter(Event event) const noexcept = 0;
  virtual void leave(Event event) const noexcept = 0;
};

}  // namespace finflow::solver

// The one entry point of the plug-in.
extern "C" [[gnu::visibility("default")]] finflow::solver::PetscPlugin* finflow_petsc_plugin(
    finflow::solver::PetscFailure fail);
