#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <optional>

#include "base/diagnostic/error.hpp"
#include "postproc/local/local_data.hpp"
#include "postproc/output/snapshot.hpp"
#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"

namespace finflow {

// What a run would need.
struct Plan {
  mesh::Counts grid{};  // the finest
  mesh::Periodic periodic{};
  bool sheared = false;
  bool immersed = false;    // a formed fin lies across the cells
  double memory_bytes = 0;  // at the peak, over all ranks
  Diagnostics warnings;
};

// Quick, allocates no field and needs no MPI. Throws InputError.
Plan plan_simulation(const Case& coil, bool grid_study = false, int ranks = 1);

// The same for a case whose resolution has been chosen, and whose surface has been checked.
Plan plan_grids(const Case& coil, bool grid_study, int ranks);

struct RunControl {
  bool grid_study = false;
  bool snapshot = false;                            // return the fields
  bool local_data = false;                          // and what they give on the walls and along the flow
  std::optional<std::filesystem::path> state_file;  // written at intervals, on a stop and at the end
  double state_interval_seconds = 60;
  double memory_bytes = 8e9;  // that all ranks together may take, where the case asks for an accuracy
  bool restart = false;       // resume from state_file, which must be this case's
  std::optional<std::filesystem::path> seed_file;    // a like case's state file, as the first guess
  std::function<void(const Progress&)> on_progress;  // called on every rank
  std::function<void(const Diagnostic&)> on_note;    // likewise
  std::function<void(const Diagnostic&)> on_news;    // likewise, with what is no doubt: a choice, or a cost
  // Called on every rank after each try to write state_file, with the failure if there was one. With it, a
  // failure does not end the run.
  std::function<void(const std::optional<Diagnostic>&)> on_save;
  // Called on every rank with each frame of a transient run's series, and its simulated time [s].
  std::function<void(const Snapshot&, double)> on_frame;
  std::function<bool()> stop_requested;  // true on any rank stops them all
};

struct Simulation {
  Result result;                      // the same on every rank
  std::optional<Snapshot> snapshot;   // the means, if the run is transient
  std::optional<Snapshot> instant{};  // the last fields of a transient run
  LocalData local{};                  // of the same solve as the snapshot, on the first rank
};

// Collective; MPI must be running. Uses omp_get_max_threads() threads on each rank.
// Throws InputError on every rank alike.
Simulation simulate(const Case& coil, MPI_Comm ranks, const RunControl& control = {});

}  // namespace finflow
