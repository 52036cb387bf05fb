// PETSc and the hundred libraries that it brings take as long to load as a small case takes to run. So it
// sits in a plug-in, which one rank loads only if there are options for it.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <optional>
#include <string>

#include "solver/sparse/sparse_solver.hpp"

namespace finflow::solver {

// Collective. Starts PETSc if there are several ranks, or options: these, those of earlier calls, or any in
// the environment or in a file that PETSc reads by itself. If it runs already, it gets these options too.
void start_petsc(const std::vector<std::string>& options, MPI_Comm ranks);

// Collective. Ends PETSc, which prints its reports, unless the calling program started it.
void end_petsc();

bool has_petsc_options(const std::string& prefix);

// The options that nothing has read on this rank, with their dash.
std::vector<std::string> unused_petsc_options();

// The ranks own its rows in their order.
struct SparseSystem {
  MPI_Comm ranks;
  int owned_rows;
  bool is_wide;  // too wide for LU, which serves only one rank
};

// Collective, as are the solver's methods.
std::unique_ptr<SparseSolver> petsc_solver(const SparseSystem& system, const std::string& options_prefix);

// The parts of a run that -log_view shows, and their names there. An inner phase suspends the outer one.
enum class Phase : std::uint8_t { momentum, pressure, energy, acceleration, field_output };
inline constexpr std::array phase_names{"Momentum", "Pressure", "Energy", "Acceleration", "Field output"};

enum class Event : std::uint8_t {
  coarsen,
  smooth,
  restrict_residual,
  prolong,
  gather,
  coarse_matrix,
  coarse_solve,
  projection
};
inline constexpr std::array event_names{"MultigridCoarsen", "MultigridSmooth", "MultigridRestr",
                                        "MultigridProlong", "CoarseGather",    "CoarseMatrix",
                                        "CoarseSolve",      "MassProjection"};

// Shows its scope in -log_view, as a stage or as an event. Not for use in a threaded loop.
class Profiled {
 public:
  explicit Profiled(Phase phase);
  explicit Profiled(Event event);
  ~Profiled();
  Profiled(const Profiled&) = delete;
  Profiled& operator=(const Profiled&) = delete;

 private:
  std::optional<Event> event_;
};

}  // namespace finflow::solver
