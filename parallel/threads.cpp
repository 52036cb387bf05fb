#include "parallel/threads.hpp"

#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <vector>

#include "parallel/launcher.hpp"
#include "parallel/machine.hpp"

namespace finflow {
namespace {

cpu_set_t cores_of(pid_t process) {
  cpu_set_t cores{};
  sched_getaffinity(process, sizeof(cores), &cores);
  return cores;
}

// With OMP_PROC_BIND, OpenMP has already pinned this thread to the first of its places.
cpu_set_t own_cores() {
  cpu_set_t cores = cores_of(0);
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> members(static_cast<std::size_t>(omp_get_place_num_procs(place)));
    omp_get_place_proc_ids(place, members.data());
    for (const int core : members) {
      CPU_SET(core, &cores);
    }
  }
  return cores;
}

// This rank's cores, divided among the ranks that may also run on them.
int fair_share_of_cores(MPI_Comm machine, int ranks) {
  const cpu_set_t mine = own_cores();
  std::vector<cpu_set_t> all(static_cast<std::size_t>(ranks));
  MPI_Allgather(&mine, sizeof(mine), MPI_BYTE, all.data(), sizeof(mine), MPI_BYTE, machine);
  const auto sharers = std::count_if(all.begin(), all.end(), [&](cpu_set_t shared) {
    CPU_AND(&shared, &shared, &mine);
    return CPU_COUNT(&shared) > 0;
  });
  const double share = CPU_COUNT(&mine) / std::max(1.0, static_cast<double>(sharers));
  return std::max(1, static_cast<int>(std::min(share, group_limits().cores / ranks)));
}

// mpirun pins a rank to one core; threads asked for beyond that get the cores of the launcher itself.
void make_room_for(int threads) {
  const cpu_set_t mine = own_cores();
  if (launcher() && threads > CPU_COUNT(&mine)) {
    cpu_set_t wider = cores_of(getppid());
    CPU_OR(&wider, &wider, &mine);
    sched_setaffinity(0, sizeof(wider), &wider);
  }
}

}  // namespace

ThreadChoice choose_threads(MPI_Comm ranks, std::optional<int> requested) {
  if (!requested && std::getenv("OMP_NUM_THREADS") != nullptr) {
    requested = omp_get_max_threads();
  }
  make_room_for(requested.value_or(1));
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int local_ranks = 1;
  MPI_Comm_size(machine, &local_ranks);
  const int share = fair_share_of_cores(machine, local_ranks);
  MPI_Comm_free(&machine);
  const int threads = requested.value_or(share);
  omp_set_num_threads(threads);
  return {.threads = threads, .local_ranks = local_ranks, .oversubscribed = threads > share};
}

}  // namespace finflow
