#include "parallel/stop_signal.hpp"
#include "app/cli/console.hpp"
#include "base/io/output_folder.hpp"

namespace finflow {
namespace {

ExitStatus call_run(const Arguments& arguments) {
  const std::string vary = arguments.value("--vary");
  const std::string folder =
      default_output_folder(arguments.value("CASE")).string() + (vary.empty() ? "" : "-curve");
  const RunRequest request{.input = arguments.input("CASE"),
                           .output = arguments.value("--output", folder),
                           .check = arguments.has("--check"),
                           .grid_study = arguments.has("--grid-study"),
                           .restart = arguments.has("--restart"),
                           .fields = !arguments.has("--no-fields"),
                           .resources = arguments.resources(),
                           .units = arguments.value("--units")};
  if (request.check && !speaks()) return ExitStatus::done;
  if (!request.check) catch_stop_signals();
  const Listener listener = console(arguments);
  return (vary.empty() ? run(request, listener) : run_curve(request, vary, listener)).status;
}

}  // namespace

Command run_command() {
  return {.name = "run",
          .summary = "Simulate one case and report Nu, j and f",
          .options = {required(positional("CASE", "The case file")), output_option("out/NAME for NAME.toml"),
                      set_option(), accuracy_option(), vary_option(), json_option(), units_option(),
                      threads_option(), flag("--restart", "Resume from state.h5 in the output folder"),
                      flag("--no-fields", "Write no fields.pvtr"),
                      flag("--check", "Show the resolved case, grid and memory need without solving"),
                      flag("--grid-study", "Solve on three grids and estimate the grid error")},
          .run = call_run,
          .takes_petsc_options = true};
}

}  // namespace finflow
