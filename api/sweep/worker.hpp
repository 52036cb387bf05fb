#pragma once

#include <mpi.h>

#include <string>

#include "api/sweep/case_store.hpp"
#include "parallel/farm.hpp"

namespace finflow {

// Collective over `group`. Solves and stores one case after another, until none is left or a stop is asked
// for. A case that throws is stored as failed. Trouble with the folder ends the work of this group alone: its
// first rank then notes the error, and gives `failed`.
Outcome work_through(const Study& study, const CaseStore& store, WorkQueue& queue, const Crew& crew);

}  // namespace finflow
