#pragma once

#include <optional>

namespace finflow {

// This process's rank when mpirun or srun started it. Needs no MPI.
std::optional<int> launcher_rank();

}  // namespace finflow
