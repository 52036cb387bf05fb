#include "parallel/farm.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "parallel/machine.hpp"

namespace finflow {
namespace {

// An overseer is asked often whether to stop, which is the time to tell it the progress.
Overseer watching_overseer(const Farm& farm) {
  const auto stop_requested = [&farm, next = 0.0]() mutable {
    constexpr double interval = 0.2;  // [s]
    if (farm.queue.elapsed() >= next) {
      farm.progress(farm.queue.progress());
      next = farm.queue.elapsed() + interval;
    }
    return farm.overseer.stop_requested();
  };
  return {farm.overseer.note, stop_requested};
}

int affordable_processes(const std::vector<Job>& jobs, int wanted) {
  double memory = 1;
  for (const Job& job : jobs) memory = std::max(memory, job.memory_bytes);
  const auto fitting = static_cast<int>(std::clamp<double>(available_memory() / memory, 1, wanted));
  return std::min(fitting, static_cast<int>(jobs.size()));
}

// A rank that has run out of jobs sleeps, where MPI_Barrier would spin.
void wait_for_all_ranks(MPI_Comm ranks) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(ranks, &request);
  constexpr useconds_t pause = 2000;
  for (int arrived = 0; MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && arrived == 0;)
    usleep(pause);
}

}  // namespace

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

Outcome work_on_processes(const Farm& farm, int processes, SessionResources of_each,
                          const std::function<void(std::size_t, const Diagnostic&)>& on_crash) {
  const int cores = usable_cores();
  const int count = affordable_processes(
      farm.queue.jobs(), processes > 0 ? processes : std::max(1, cores / std::max(1, of_each.threads)));
  const bool may_spread = processes == 0 && std::getenv("OMP_NUM_THREADS") == nullptr;
  if (of_each.threads == 0) of_each.threads = may_spread ? std::max(1, cores / std::max(1, count)) : 1;
  of_each.all_ranks = true;
  const auto work = [&](const std::string& name, const Overseer& parent) {
    const ParallelSession session(of_each, parent.note);
    session.require_shared_folder(farm.queue.folder());
    return farm.work({session.world(), name, parent});
  };
  const auto replace = [&](const std::string& name, const std::string& signal) {
    const std::optional<std::size_t> job = farm.queue.held_by(name);
    if (job) {
      on_crash(*job, {"process_died"_code, {{"signal", signal}}});
    } else {
      farm.overseer.note(Severity::plain, {"idle_process_died"_code, {{"signal", signal}}});
    }
    return job.has_value();
  };
  farm.queue.open();
  const Outcome outcome = run_in_processes(count, work, replace, watching_overseer(farm));
  farm.queue.close();
  return outcome;
}

Outcome work_on_ranks(const Farm& farm, const ParallelSession& session, int ranks_per_job) {
  session.on_root([&] { farm.queue.open(); });
  MPI_Comm crew = MPI_COMM_NULL;
  MPI_Comm_split(session.world(), session.rank() / ranks_per_job, session.rank(), &crew);
  const Outcome own = farm.work(
      {crew, std::to_string(session.rank()), session.is_root() ? watching_overseer(farm) : farm.overseer});
  MPI_Comm_free(&crew);
  wait_for_all_ranks(session.world());
  if (session.is_root()) farm.queue.close();
  return session.sum(own == Outcome::done ? 0 : 1) > 0 ? Outcome::failed : Outcome::done;
}

}  // namespace finflow
