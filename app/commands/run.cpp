#include <chrono>
#include <iostream>
#include <nlohmann/json.hpp>

#include "api/parallel/launcher.hpp"
#include "api/parallel/machine.hpp"
#include "api/parallel/session.hpp"
#include "api/parallel/stop_signal.hpp"
#include "api/run/checked_plan.hpp"
#include "api/run/run_outputs.hpp"
#include "api/run/summary.hpp"
#include "api/run/write_run_report.hpp"
#include "app/cli/progress_line.hpp"
#include "base/io/output_folder.hpp"
#include "solver/checkpoint.hpp"

namespace finflow {
namespace {

using Clock = std::chrono::steady_clock;

struct PlannedRun {
  Document document;
  ResolvedCase resolved;
  Plan plan;
};

PlannedRun plan_run(const Arguments& arguments, int ranks, int local_ranks) {
  const Document document = load_case_document(arguments.value("CASE"), arguments.values("--set"));
  const ResolvedCase resolved = read_case(document);
  return {document, resolved,
          checked_plan(document, resolved.coil, arguments.has("--grid-study"), ranks, local_ranks)};
}

void print_warnings(const Plan& plan) {
  for (const std::string& warning : plan.warnings) {
    std::cerr << "warning: " << warning << '\n';
  }
}

ExitStatus check_case(const Arguments& arguments) {
  const auto [document, resolved, plan] = plan_run(arguments, 1, 1);
  if (launcher_rank().value_or(0) != 0) {
    return ExitStatus::done;
  }
  print_warnings(plan);
  std::cout << (arguments.has("--json") ? json_text({{"format_version", result_format_version},
                                                     {"case", case_json(resolved)},
                                                     {"grid", plan.grid},
                                                     {"cells", mesh::Box{.end = plan.grid}.cells()},
                                                     {"memory_bytes", plan.memory_bytes},
                                                     {"warnings", plan.warnings}})
                                        : check_summary(resolved, plan.grid, plan.memory_bytes));
  return ExitStatus::done;
}

Simulation simulate_with_progress(const ParallelSession& session, const Arguments& arguments,
                                  const PlannedRun& run, const std::filesystem::path& folder) {
  ProgressLine line(std::cerr, session.is_root() ? terminal_columns() : 0);
  RunControl control;
  control.grid_study = arguments.has("--grid-study");
  control.snapshot = !arguments.has("--no-fields");
  control.state_file = folder / "state.h5";
  control.state_interval_seconds = run.resolved.checkpoint_interval;
  control.restart = arguments.has("--restart");
  control.stop_requested = stop_signalled;
  control.on_progress = [&](const Progress& progress) {
    if (session.is_root()) {
      line.show(progress);
    }
  };
  try {
    return simulate(run.resolved.coil, ParallelSession::world(), control);
  } catch (const UnsupportedCase& refusal) {
    throw as_input_error(run.document, refusal);
  } catch (const solver::CheckpointError& refusal) {
    const std::string problem = refusal.what();
    const bool names_the_fix = problem.find("--restart") != std::string::npos;
    throw InputError({}, problem, names_the_fix ? "" : "check -o, or leave out --restart to start afresh");
  }
}

ExitStatus solve_case(const ParallelSession& session, const Arguments& arguments, Clock::time_point start) {
  const std::filesystem::path folder =
      arguments.value_or("--output", default_output_folder(arguments.value("CASE")));
  std::optional<PlannedRun> run;
  std::optional<OutputFolder> lock;
  session.together([&] { run = plan_run(arguments, session.ranks(), session.local_ranks()); });
  session.on_root([&] {
    lock.emplace(folder);
    print_warnings(run->plan);
  });

  const Simulation simulation = simulate_with_progress(session, arguments, *run, folder);
  const Result& result = simulation.result;
  const RunCost cost{.wall_seconds = std::chrono::duration<double>(Clock::now() - start).count(),
                     .peak_memory_bytes = ParallelSession::sum(peak_memory()),
                     .ranks = session.ranks(),
                     .threads = session.threads()};
  // The answer is printed first, so that a disk too full for the outputs does not take it away.
  std::string json;
  session.on_root([&] {
    json = json_text(result_json(run->resolved, result, cost));
    std::cout << (arguments.has("--json") ? json : run_summary(run->resolved, result, cost)) << std::flush;
  });
  write_run_outputs(session, folder, json, simulation, [&] {
    write_run_report(session, folder, arguments.value("CASE"), run->resolved, simulation, cost);
  });
  if (session.is_root()) {
    std::cerr << "Results are in " << folder.string() << '\n';
  }
  return result.status == Status::converged ? ExitStatus::done : ExitStatus::not_converged;
}

ExitStatus run_case(const Arguments& arguments) {
  if (arguments.has("--check")) {
    return check_case(arguments);
  }
  const Clock::time_point start = Clock::now();
  catch_stop_signals();
  const ParallelSession session(arguments);
  return session.guard([&] { return solve_case(session, arguments, start); });
}

}  // namespace

Command run_command() {
  return {.name = "run",
          .summary = "Simulate one case and report Nu, j and f",
          .options = {required(positional("CASE", "The case file")), output_option("out/NAME for NAME.toml"),
                      set_option(), json_option(), threads_option(),
                      flag("--restart", "Resume from state.h5 in the output folder"),
                      flag("--no-fields", "Write no fields.pvtr"),
                      flag("--check", "Show the resolved case, grid and memory need without solving"),
                      flag("--grid-study", "Solve on three grids and estimate the grid error")},
          .run = run_case,
          .takes_petsc_options = true};
}

}  // namespace finflow
