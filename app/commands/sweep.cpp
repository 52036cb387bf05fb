#include "parallel/stop_signal.hpp"
#include "api/request.hpp"
#include "app/cli/console.hpp"

namespace finflow {
namespace {

ExitStatus call_sweep(const Arguments& arguments) {
  const SweepRequest request{
      .input = arguments.input("STUDY"),
      .output = arguments.value("--output"),
      .check = arguments.has("--check"),
      .retry = arguments.has("--retry"),
      .shard = arguments.value("--shard"),
      .jobs = arguments.integer("--jobs", 1, max_sweep_jobs).value_or(0),
      .ranks_per_case = arguments.integer("--ranks-per-case", 1, 1'000'000).value_or(1),
      .resources = arguments.resources(),
      .units = arguments.value("--units")};
  if (request.check && !speaks()) return ExitStatus::done;
  if (!request.check) catch_stop_signals();
  return sweep(request, console(arguments)).status;
}

}  // namespace

Command sweep_command() {
  return {
      .name = "sweep",
      .summary = "Simulate a family of cases, and fit a correlation to them",
      .options = {required(positional("STUDY", "The study file")),
                  output_option("out/NAME for NAME.toml, out/FOLDER-study for FOLDER/study.toml"),
                  set_option(), accuracy_option(), json_option(), units_option(),
                  option("--shard", "I/N",
                         "Solve only the I-th of N parts; a last run without it merges them"),
                  option("--jobs", "N", "Cases side by side (default: one a core, as memory allows)"),
                  option("--ranks-per-case", "N", "Under mpirun, the ranks that share one case (default: 1)"),
                  option("--threads", "N", "Threads for each case, or each rank"),
                  flag("--retry", "Solve again the kept cases that did not converge"),
                  flag("--check", "List the cases and their grids without solving")},
      .run = call_sweep,
      .takes_petsc_options = true};
}

}  // namespace finflow
