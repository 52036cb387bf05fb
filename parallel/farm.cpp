#include "parallel/farm.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>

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
      farm.overseer.note({"idle_process_died"_code, {{"signal", signal}}});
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
