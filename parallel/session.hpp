#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "parallel/failure.hpp"

namespace finflow {

struct SessionResources {
  int threads = 0;         // for each rank; 0 chooses them
  bool all_ranks = false;  // of MPI_COMM_WORLD share the work; otherwise each works alone
  std::vector<std::string> petsc_options{};
};

// Whether anyone has started MPI in this process, which then must not fork.
bool mpi_has_started();

// Starts MPI, which a session otherwise does. If `all_ranks` are to work together, throws InputError when the
// launcher belongs to another MPI library.
void start_mpi(const NoteTaker& note, bool all_ranks);

// Ends MPI and PETSc if a session started them. A normal exit does this by itself.
void end_mpi();

// The ranks and threads of one call that solves. Starts MPI if need be, and PETSc if it has options.
class ParallelSession {
 public:
  explicit ParallelSession(const SessionResources& resources, NoteTaker note = ignore_note);
  ~ParallelSession();
  ParallelSession(const ParallelSession&) = delete;
  ParallelSession& operator=(const ParallelSession&) = delete;

  [[nodiscard]] MPI_Comm world() const { return world_; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] bool is_root() const { return rank_ == 0; }
  [[nodiscard]] int ranks() const { return ranks_; }
  [[nodiscard]] int local_ranks() const { return local_ranks_; }  // on this machine

  // Runs a command's body on every rank. If it throws on any, it throws on all.
  // If it leaves other ranks waiting, all are aborted.
  void guard(const std::function<void()>& body) const;

  // Collective. Runs a step that does not communicate; if it throws on any rank, it throws on all.
  void together(const std::function<void()>& step) const;

  // Collective. As `together`, but only the root runs the step.
  void on_root(const std::function<void()>& step) const;

  // Collective. Throws InputError unless this description of the work is the same on every rank.
  void require_same_work(const std::string& work) const;

  // Collective. Throws InputError unless `folder` is one and the same on every rank, and each can write
  // there.
  void require_shared_folder(const std::filesystem::path& folder) const;

  // Collective.
  [[nodiscard]] double sum(double value) const;

 private:
  NoteTaker note_;
  MPI_Comm world_;
  MPI_Comm verdicts_ = MPI_COMM_NULL;  // apart from the world, where other ranks may be in mid-exchange
  int rank_ = 0;
  int ranks_ = 1;
  int local_ranks_ = 1;
  int callers_threads_ = 1;
};

// Collective. Copies a string or a vector of plain values from one rank to the others.
template <typename Sequence>
void broadcast(Sequence& values, int source, MPI_Comm ranks) {
  int count = static_cast<int>(values.size());
  MPI_Bcast(&count, 1, MPI_INT, source, ranks);
  values.resize(count);
  MPI_Bcast(values.data(), count * static_cast<int>(sizeof(values[0])), MPI_BYTE, source, ranks);
}

}  // namespace finflow
