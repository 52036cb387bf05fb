#include "parallel/work_queue.hpp"

#include <algorithm>
#include <utility>

#include "base/diagnostic/error.hpp"

namespace finflow {

WorkQueue::WorkQueue(std::filesystem::path claims, std::vector<Job> jobs)
    : claims_(std::move(claims)), jobs_(std::move(jobs)) {
  for (const Job& job : jobs_) effort_in_all_ += job.effort;
}

void WorkQueue::open() const {
  std::filesystem::remove_all(claims_);
  std::filesystem::create_directory(claims_);
}

void WorkQueue::close() const {
  std::error_code left_for_the_next_run;
  std::filesystem::remove_all(claims_, left_for_the_next_run);
}

std::optional<std::size_t> WorkQueue::claim(const std::string& worker) {
  while (next_to_claim_ < jobs_.size()) {
    const Job& job = jobs_[next_to_claim_++];
    std::error_code error;
    std::filesystem::create_symlink(worker, claim_file(job), error);
    if (!error) return job.number;
    if (error != std::errc::file_exists)
      throw Error("cannot_claim_job"_code, {{"folder", claims_.string()}, {"reason", error.message()}});
  }
  return std::nullopt;
}

std::optional<std::size_t> WorkQueue::held_by(const std::string& worker) const {
  for (const Job& job : jobs_) {
    std::error_code unclaimed;
    if (std::filesystem::read_symlink(claim_file(job), unclaimed) == worker &&
        !std::filesystem::exists(job.result)) {
      return job.number;
    }
  }
  return std::nullopt;
}

double WorkQueue::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

QueueProgress WorkQueue::progress() {
  while (next_to_watch_ < jobs_.size() && std::filesystem::is_symlink(claim_file(jobs_[next_to_watch_])))
    running_.push_back(jobs_[next_to_watch_++]);
  const std::size_t ended = std::erase_if(running_, [&](const Job& job) {
    const bool is_done = std::filesystem::exists(job.result);
    effort_done_ += is_done ? job.effort : 0;
    return is_done;
  });
  // The jobs still running are taken to be half done.
  double effort_spent = effort_done_;
  for (const Job& job : running_) effort_spent += job.effort / 2;
  const double seconds = elapsed();
  if (ended > 0) expected_end_ = seconds * effort_in_all_ / effort_spent;
  return {.jobs = static_cast<int>(jobs_.size()),
          .done = static_cast<int>(next_to_watch_ - running_.size()),
          .running = static_cast<int>(running_.size()),
          .seconds = seconds,
          .seconds_left = std::isnan(expected_end_) ? NAN : std::max(0.0, expected_end_ - seconds)};
}

}  // namespace finflow
