#pragma once

#include <mpi.h>

#include <string>

#include "parallel/work_queue.hpp"

namespace finflow {

// Collective over `group`. Solves and stores one case after another, until none is left or a stop is asked
// for. A case that throws is stored as failed. Trouble with the folder ends the work of this group alone: its
// first rank then notes the error, and gives `failed`.
ExitStatus work_through(const Study& study, const CaseStore& store, WorkQueue& queue, MPI_Comm group,
                        const std::string& worker, const Listener& listener);

}  // namespace finflow
