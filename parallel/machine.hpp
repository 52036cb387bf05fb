#pragma once

#include <filesystem>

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

}  // namespace finflow
