#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <cmath>
#include "api/finflow.hpp"
#include "api/sweep/case_store.hpp"

namespace finflow {

// Hands out cases to workers, each with its own copy of the queue. A claim is a symbolic link, which is
// created atomically on network file systems too, so that no process has to sit idle as a dispatcher.
class WorkQueue {
 public:
  // `pending` are indices into the study's cases. `name` tells this run's claims from other shards'.
  WorkQueue(const Study& study, const CaseStore& store, std::vector<std::size_t> pending,
            const std::string& name);

  // For one process to call, before the workers start and after they end.
  void open() const;
  void close() const;

  // The next case that nobody has taken.
  std::optional<std::size_t> claim(const std::string& worker);

  // The case that this worker took and has not finished.
  [[nodiscard]] std::optional<std::size_t> held_by(const std::string& worker) const;

  // The listener, which then also gets the progress a few times a second, as it is asked whether to stop.
  [[nodiscard]] Listener watched_by(const Listener& listener);

  // A line on how a case ended, how many are done, and the time left.
  std::string report(std::size_t index, const std::string& outcome);

  [[nodiscard]] const std::vector<std::size_t>& pending() const { return pending_; }

 private:
  [[nodiscard]] std::filesystem::path claim_file(std::size_t index) const;
  [[nodiscard]] double elapsed() const;
  SweepProgress progress();

  const Study& study_;
  const CaseStore& store_;
  std::vector<std::size_t> pending_;
  std::filesystem::path claims_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t next_to_claim_ = 0;  // places in pending_
  std::size_t next_to_watch_ = 0;
  std::vector<std::size_t> running_;
  double cells_in_all_ = 0;
  double cells_done_ = 0;
  double expected_end_ = NAN;  // as last estimated [s]
};

// "45 s", "3 min 20 s" or "2 h 5 min".
std::string duration_text(double seconds);

}  // namespace finflow
