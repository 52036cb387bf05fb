#pragma once

#include "api/command.hpp"

namespace finflow {

// The whole of `finflow sweep`: solves what is missing, on worker processes or on groups of MPI ranks, and
// then, unless this is a shard, writes the table, the fits and the report.
ExitStatus run_sweep(const Arguments& arguments);

}  // namespace finflow
