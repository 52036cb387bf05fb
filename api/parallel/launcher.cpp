#include "api/parallel/launcher.hpp"

#include <cstdlib>

namespace finflow {

std::optional<int> launcher_rank() {
  // SLURM_PROCID is no sign: a batch script has it too.
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (const char* rank = std::getenv(name)) {
      return static_cast<int>(std::strtol(rank, nullptr, 10));
    }
  }
  return std::nullopt;
}

}  // namespace finflow
