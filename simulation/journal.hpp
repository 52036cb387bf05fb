#pragma once

#include <chrono>

#include "mesh/surface/blueprint.hpp"
#include "simulation/simulate.hpp"
#include "simulation/solve_record.hpp"
#include "solver/checkpoint.hpp"
#include "solver/model.hpp"

namespace finflow {

// What a transient run adds to the state file.
struct TimeState {
  std::vector<double> numbers;
  std::vector<std::string> field_names;
  solver::BlockSource block;
};

// What a run keeps of itself as it goes: its history, its finished solves, and its state file. Each solve is
// recall(), and unless that has it, start(), record() for each iteration, and finish(). All methods are
// collective.
class Journal {
 public:
  // On a restart, takes up the stored history, or throws CheckpointError if the state is another case's.
  Journal(const Case& coil, MPI_Comm ranks, const RunControl& control);

  // Up to version 0.3.0, runs in time had other grids. The state of one goes on with its own, to keep its
  // means.
  [[nodiscard]] mesh::GridRequest on_older_grid(mesh::GridRequest request) const;

  // Begins a solve, and gives its result if the stored state has that. `last` says that no other follows.
  std::optional<Result> recall(const Case& on_grid, const mesh::GridRequest& request, bool last);

  // Starts the model from the stored state or the seed, if that suits it. `last` says that no finer grid
  // follows.
  bool start(solver::Model& model, bool last);

  // Records an iteration and saves the state if that is due. Returns whether to stop.
  bool record(const solver::Model& model, Progress progress);

  // Keeps the solve's result, and saves a steady one. A transient one has saved its last step, from which a
  // restart comes to the same result at once; the next save stores that too.
  void finish(const solver::Model& model, Result result);

  void save(const solver::Model& model);

  // The model of the solve that was just recalled, with the stored fields. Null if those are another's.
  [[nodiscard]] std::unique_ptr<solver::Model> recalled_model() const;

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
  SolveRecord solves_;
  Case on_grid_;  // of the present solve
  mesh::GridRequest request_;
  std::optional<Status> status_of_fields_;  // once the solve that the stored fields are from is recalled
  std::vector<Progress> history_;
  std::vector<double> resumed_numbers_;
  int iterations_ = 0;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  double earlier_seconds_ = 0;
  double last_saved_ = 0;
};

}  // namespace finflow
