#pragma once

#include <chrono>

#include "simulation/simulate.hpp"
#include "solver/checkpoint.hpp"
#include "solver/model.hpp"

namespace finflow {

// What a transient run adds to the state file.
struct TimeState {
  std::vector<double> numbers;
  std::vector<std::string> field_names;
  solver::BlockSource block;
};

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

  // Tells the user at once.
  void note(const Diagnostic& news) const {
    if (control_.on_note) control_.on_note(news);
  }

  // Asked at each save, if set.
  std::function<TimeState()> time_state;
  // The numbers of the state that start() took up; empty unless it was a transient one on the same grid.
  [[nodiscard]] const std::vector<double>& resumed_numbers() const { return resumed_numbers_; }
  // A field of that state.
  [[nodiscard]] std::vector<double> resumed_block(const std::string& name, const mesh::Box& box) const;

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
  std::vector<double> resumed_numbers_;
  int iterations_ = 0;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  double earlier_seconds_ = 0;
  double last_saved_ = 0;
};

}  // namespace finflow
