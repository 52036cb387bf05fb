#include "api/run/checked_plan.hpp"

#include "parallel/machine.hpp"

namespace finflow {

Plan checked_plan(const Document& document, const Case& coil, bool grid_study, int ranks, int local_ranks) {
  const Plan plan = blaming_input(document.root(), [&] { return plan_simulation(coil, grid_study, ranks); });
  const double needed = plan.memory_bytes * local_ranks / ranks;
  const double available = available_memory(local_ranks);
  if (needed > available) {
    document.root().fail(coil.numerics.cells ? "numerics.cells" : "numerics.resolution",
                         "grid_exceeds_memory"_code,
                         {{"grid", Datum(std::vector<Datum>(plan.grid.begin(), plan.grid.end()))},
                          {"cells", mesh::Box{.end = plan.grid}.cells()},
                          {"needed", needed, Shown::memory},
                          {"available", available, Shown::memory}});
  }
  return plan;
}

}  // namespace finflow
