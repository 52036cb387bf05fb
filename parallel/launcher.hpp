#pragma once

#include <optional>

namespace finflow {

// What mpirun or srun says of the job that this process is to join.
struct Launcher {
  int rank = 0;
  int ranks = 0;           // 0 if it does not say
  bool uses_pmix = false;  // or else the older PMI
};

// Nothing if the process is on its own, even if it has inherited a launcher's variables. Needs no MPI.
std::optional<Launcher> launcher();

// Removes the variables of a job that is not this process's, which MPI would otherwise try to join.
void forget_inherited_job();

// The number of tasks in the step of srun that this process runs in, or 0.
int slurm_step_tasks();

}  // namespace finflow
