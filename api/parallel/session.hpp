#pragma once

#include <mpi.h>

#include <functional>

#include "api/command.hpp"

namespace finflow {

Option threads_option();  // --threads

// Runs MPI, PETSc and the OpenMP threads for its lifetime; one to a process, in commands that solve.
// Takes the PETSc options, and --threads if the command declares it.
class ParallelSession {
 public:
  explicit ParallelSession(const Arguments& arguments);
  ~ParallelSession();
  ParallelSession(const ParallelSession&) = delete;
  ParallelSession& operator=(const ParallelSession&) = delete;

  [[nodiscard]] static MPI_Comm world() { return MPI_COMM_WORLD; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] bool is_root() const { return rank_ == 0; }
  [[nodiscard]] int ranks() const { return ranks_; }
  [[nodiscard]] int local_ranks() const { return local_ranks_; }  // on this machine
  [[nodiscard]] int threads() const { return threads_; }          // of this rank

  // Runs a command's body on every rank. An exception is printed once and becomes the exit status.
  // If it leaves other ranks waiting, all are aborted.
  ExitStatus guard(const std::function<ExitStatus()>& body) const;

  // Collective. Runs a step that does not communicate; if it throws on any rank, it throws on all.
  void together(const std::function<void()>& step) const;

  // Collective. As `together`, but only the root runs the step.
  void on_root(const std::function<void()>& step) const;

  // Collective.
  [[nodiscard]] static double sum(double value);

 private:
  MPI_Comm verdicts_ = MPI_COMM_NULL;  // apart from the world, where other ranks may be in mid-exchange
  int rank_ = 0;
  int ranks_ = 1;
  int local_ranks_ = 1;
  int threads_ = 1;
};

}  // namespace finflow
