#pragma once

#include <mpi.h>

#include <optional>

namespace finflow {

struct ThreadChoice {
  int threads = 1;
  bool oversubscribed = false;  // the machine's ranks together run more threads than it has cores for them
};

// Sets this rank's OpenMP threads: `requested`, else OMP_NUM_THREADS, else its share of the cores that it
// may use. Collective over `machine`, the ranks on this machine.
ThreadChoice choose_threads(MPI_Comm machine, std::optional<int> requested);

}  // namespace finflow
