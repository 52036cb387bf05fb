#pragma once

#include <chrono>

#include "simulation/simulate.hpp"
#include "solver/checkpoint.hpp"
#include "solver/model.hpp"

namespace finflow {

// What a run keeps of itself as it goes: its history, and its state file. All methods are collective.
class Journal {
 public:
  // On a restart, takes up the stored history, or throws CheckpointError if the state is another case's.
  Journal(const Case& coil, MPI_Comm ranks, const RunControl& control);

  // Starts the model from the stored state or the seed, if that suits it. `last` says that no finer grid
  // follows.
  bool start(solver::Model& model, bool last);

  // Records an iteration and saves the state if that is due. Returns whether to stop.
  bool record(const solver::Model& model, Progress progress);

  void save(const solver::Model& model);

  [[nodiscard]] double seconds() const;
  [[nodiscard]] int iterations() const { return iterations_; }  // on the present grid
  [[nodiscard]] const std::vector<Progress>& history() const { return history_; }

 private:
  void load(solver::Model& model, const std::filesystem::path& file,
            const solver::CheckpointHeader& header) const;

  const RunControl& control_;
  MPI_Comm ranks_;
  std::string identity_;
  std::optional<solver::CheckpointHeader> stored_;
  std::vector<Progress> history_;
  int iterations_ = 0;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  double earlier_seconds_ = 0;
  double last_saved_ = 0;
};

}  // namespace finflow
