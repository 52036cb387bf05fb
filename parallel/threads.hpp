#pragma once

#include <mpi.h>

#include <optional>

namespace finflow {

struct ThreadChoice {
  int threads = 1;
  int local_ranks = 1;          // on this machine
  bool oversubscribed = false;  // the machine's ranks together run more threads than it has cores for them
};

// Sets this rank's OpenMP threads: `requested`, else OMP_NUM_THREADS, else its share of the cores that it
// may use. Collective.
ThreadChoice choose_threads(MPI_Comm ranks, std::optional<int> requested);

}  // namespace finflow
