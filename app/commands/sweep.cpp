#include "api/sweep/scheduler.hpp"

namespace finflow {

Command sweep_command() {
  return {
      .name = "sweep",
      .summary = "Simulate a family of cases, and fit a correlation to them",
      .options = {required(positional("STUDY", "The study file")),
                  output_option("out/NAME for NAME.toml, out/FOLDER-study for FOLDER/study.toml"),
                  set_option(),
                  option("--shard", "I/N",
                         "Solve only the I-th of N parts; a last run without it merges them"),
                  option("--jobs", "N", "Cases side by side (default: one a core, as memory allows)"),
                  option("--ranks-per-case", "N", "Under mpirun, the ranks that share one case (default: 1)"),
                  option("--threads", "N", "Threads for each case, or each rank"),
                  flag("--retry", "Solve again the kept cases that did not converge"),
                  flag("--check", "List the cases and their grids without solving")},
      .run = run_sweep,
      .takes_petsc_options = true};
}

}  // namespace finflow
