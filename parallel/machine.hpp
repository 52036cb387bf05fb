// What the system and the launcher say of this process: its limits, and its place in a job.
#pragma once

#include <filesystem>
#include <optional>

namespace finflow {

// What this process's control groups (a container, a batch job) allow; infinite where they set no limit.
struct GroupLimits {
  double memory_bytes = 0;
  double cores = 0;
};

// `root` stands for "/".
GroupLimits group_limits(const std::filesystem::path& root = "/");

// The memory [bytes] that `local_ranks` processes like this one can still take on this machine, together.
double available_memory(int local_ranks = 1);

// The most that this process has held in memory so far [bytes].
double peak_memory();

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
