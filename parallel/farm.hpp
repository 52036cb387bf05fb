// Works off a queue, on child processes or on groups of MPI ranks.
#pragma once

#include "parallel/process_pool.hpp"
#include "parallel/session.hpp"
#include "parallel/work_queue.hpp"

namespace finflow {

// Ranks that do one job at a time together.
struct Crew {
  MPI_Comm ranks;
  std::string name;  // for its claims
  Overseer overseer;
};

struct Farm {
  WorkQueue& queue;
  std::function<Outcome(const Crew&)> work;  // collective over the crew; claims jobs until none is left
  Overseer overseer{};
  std::function<void(const QueueProgress&)> progress = [](const QueueProgress&) {};  // a few times a second
};

// One job a core, or `processes` of them if that is not 0, as far as the memory allows. Cores that are left
// over become threads. When a signal kills a process, `on_crash` hears of its job, and another takes its
// place.
Outcome work_on_processes(const Farm& farm, int processes, SessionResources of_each,
                          const std::function<void(std::size_t job, const Diagnostic& cause)>& on_crash);

// Collective. `ranks_per_job` divides the number of ranks.
Outcome work_on_ranks(const Farm& farm, const ParallelSession& session, int ranks_per_job);

}  // namespace finflow
