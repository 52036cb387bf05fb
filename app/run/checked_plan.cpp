#include "app/run/checked_plan.hpp"

#include <fmt/core.h>

#include "app/case/case_reader.hpp"
#include "app/parallel/machine.hpp"
#include "app/run/summary.hpp"

namespace finflow::app {

InputError as_input_error(const Document& document, const postproc::UnsupportedCase& refusal) {
  return {document.root().place(document.full_key(refusal.key, case_keys(), {})), refusal.what()};
}

postproc::Plan checked_plan(const Document& document, const postproc::Case& coil, bool grid_study, int ranks,
                            int local_ranks) {
  postproc::Plan plan;
  try {
    plan = postproc::plan_simulation(coil, grid_study, ranks);
  } catch (const postproc::UnsupportedCase& refusal) {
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

}  // namespace finflow::app
