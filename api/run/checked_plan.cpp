#include "api/run/checked_plan.hpp"

#include <fmt/format.h>

#include "parallel/machine.hpp"
#include "report/run/summary.hpp"

namespace finflow {

Plan checked_plan(const Document& document, const Case& coil, bool grid_study, int ranks, int local_ranks) {
  const Plan plan = blaming_input(document.root(), [&] { return plan_simulation(coil, grid_study, ranks); });
  const double needed = plan.memory_bytes * local_ranks / ranks;
  const double available = available_memory(local_ranks);
  if (needed > available) {
    document.root().fail(coil.numerics.cells ? "numerics.cells" : "numerics.resolution",
                         fmt::format("a grid of {} needs {} of memory on this machine, and {} is available",
                                     grid_text(plan.grid), memory_text(needed), memory_text(available)),
                         "use a coarser grid, or more machines through mpirun");
  }
  return plan;
}

}  // namespace finflow
