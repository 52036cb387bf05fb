#include "api/run/checked_plan.hpp"

#include <fmt/core.h>

#include "api/case/case_reader.hpp"
#include "api/parallel/machine.hpp"
#include "api/run/summary.hpp"

namespace finflow {

InputError as_input_error(const Document& document, const UnsupportedCase& refusal) {
  return {document.root().place(document.full_key(refusal.key, case_keys(), {})), refusal.what()};
}

Plan checked_plan(const Document& document, const Case& coil, bool grid_study, int ranks, int local_ranks) {
  Plan plan;
  try {
    plan = plan_simulation(coil, grid_study, ranks);
  } catch (const UnsupportedCase& refusal) {
    throw as_input_error(document, refusal);
  }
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
