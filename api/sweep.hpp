// What other commands use of a sweep.
#pragma once

#include "api/finflow.hpp"
#include "input/study/study.hpp"
#include "parallel/session.hpp"

namespace finflow {

// Runs a command's body in a session if this process has or needs MPI. Otherwise the body gets none, and its
// cases go to child processes.
Answer on_ranks_or_processes(const SweepRequest& request, const Listener& listener,
                             const std::function<Answer(const ParallelSession*)>& body);

using StudyMaker = std::function<Study(const CasePlanner&)>;

// Collective. Solves the cases that the store in the request's output lacks, and makes nothing of them.
void fill_store(const ParallelSession* session, const SweepRequest& request, const Listener& listener,
                const StudyMaker& make);

}  // namespace finflow
