// A queue of jobs, worked off on child processes or on groups of MPI ranks.
#pragma once

#include <chrono>
#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "parallel/process_pool.hpp"
#include "parallel/session.hpp"

namespace finflow {

struct Job {
  std::size_t number = 0;
  std::filesystem::path result{};  // a file that exists once the job is done; no two have the same stem
  double effort = 1;               // in proportion to its time
  double memory_bytes = 0;
};

struct QueueProgress {
  int jobs = 0;
  int done = 0;
  int running = 0;
  double seconds = 0;
  double seconds_left = NAN;  // until a job is done
};

// Hands out jobs to workers, each with its own copy of the queue. A claim is a symbolic link, which is
// created atomically on network file systems too, so that no process has to sit idle as a dispatcher.
class WorkQueue {
 public:
  // `claims` is a folder for this queue alone, which need not exist.
  WorkQueue(std::filesystem::path claims, std::vector<Job> jobs);

  // For one process to call, before the workers start and after they end.
  void open() const;
  void close() const;

  // The number of the next job that nobody has taken.
  std::optional<std::size_t> claim(const std::string& worker);

  // That of the job which this worker took and has not finished.
  [[nodiscard]] std::optional<std::size_t> held_by(const std::string& worker) const;

  QueueProgress progress();

  [[nodiscard]] double elapsed() const;  // [s]
  [[nodiscard]] const std::vector<Job>& jobs() const { return jobs_; }
  [[nodiscard]] std::filesystem::path folder() const { return claims_.parent_path(); }

 private:
  [[nodiscard]] std::filesystem::path claim_file(const Job& job) const { return claims_ / job.result.stem(); }

  std::filesystem::path claims_;
  std::vector<Job> jobs_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t next_to_claim_ = 0;  // places in jobs_
  std::size_t next_to_watch_ = 0;
  std::vector<Job> running_;
  double effort_in_all_ = 0;
  double effort_done_ = 0;
  double expected_end_ = NAN;  // as last estimated [s]
};

// Ranks that do one job at a time together.
struct Crew {
  MPI_Comm ranks;
  std::string name;  // for its claims
  Overseer overseer;
};

struct Farm {
  WorkQueue& queue;
  std::function<Outcome(const Crew&)> work;  // collective over the crew; claims jobs until none is left
  Overseer overseer;
  std::function<void(const QueueProgress&)> progress;  // a few times a second
};

// One job a core, or `processes` of them if that is not 0, as far as the memory allows. Cores that are left
// over become threads. When a signal kills a process, `on_crash` hears of its job, and another takes its
// place.
Outcome work_on_processes(const Farm& farm, int processes, SessionResources of_each,
                          const std::function<void(std::size_t job, const Diagnostic& cause)>& on_crash);

// Collective. `ranks_per_job` divides the number of ranks.
Outcome work_on_ranks(const Farm& farm, const ParallelSession& session, int ranks_per_job);

}  // namespace finflow
