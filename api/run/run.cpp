#include <fmt/format.h>
#include <omp.h>

#include <chrono>
#include <cmath>
#include <nlohmann/json.hpp>

#include "api/request.hpp"
#include "api/run/checked_plan.hpp"
#include "api/run/field_series.hpp"
#include "api/run/run_arrays.hpp"
#include "api/run/run_outputs.hpp"
#include "api/run/solve_case.hpp"
#include "api/run/write_run_report.hpp"
#include "api/session.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/output_folder.hpp"
#include "mesh/parallel/core_sharing.hpp"
#include "mesh/surface/kinds.hpp"
#include "parallel/machine.hpp"
#include "parallel/session.hpp"
#include "report/run/fin_picture.hpp"
#include "report/run/summary.hpp"
#include "report/text/text.hpp"
#include "solver/checkpoint.hpp"

namespace finflow {
namespace {

using Clock = std::chrono::steady_clock;

struct PlannedRun {
  Document document;
  ResolvedCase resolved;
  Plan plan;
};

PlannedRun plan_run(const RunRequest& request, int ranks, int local_ranks) {
  const Document document = load_case_document(request.input);
  const ResolvedCase resolved = read_case(document);
  return {document, resolved, checked_plan(document, resolved.coil, request.grid_study, ranks, local_ranks)};
}

void note_warnings(const Listener& listener, const Plan& plan) {
  for (const std::string& warning : plan.warnings) listener.note("warning: " + warning);
}

void write_fin_picture(const mesh::SurfaceDimensions& surface, const std::filesystem::path& folder,
                       const Listener& listener) {
  const auto solid = mesh::kind_of(surface).solid;
  if (solid == nullptr) return;
  const OutputFolder lock(folder, ".fin.lock", OutputFolder::Use::in_turn);
  write_file_atomically(folder / "fin.svg", fin_picture(surface, solid(surface)));
  listener.note("A picture of the fin is in " + (folder / "fin.svg").string());
}

Answer check_case(const RunRequest& request, const Listener& listener) {
  const Display display(request.units);
  const auto [document, resolved, plan] = plan_run(request, 1, 1);
  note_warnings(listener, plan);
  if (!request.output.empty()) write_fin_picture(resolved.coil.surface, request.output, listener);
  return deliver(listener,
                 {.json = json_text({{"format_version", result_format_version},
                                     {"case", case_json(resolved)},
                                     {"grid", plan.grid},
                                     {"cells", mesh::Box{.end = plan.grid}.cells()},
                                     {"memory_bytes", plan.memory_bytes},
                                     {"warnings", old_strings(plan.warnings)}}),
                  .summary = unit_notes(document.root(), display) + check_summary(resolved, plan, display)});
}

RunProgress run_progress(const Progress& step) {
  const bool flow = step.stage == Stage::flow;
  return {.iteration = step.iteration,
          .cells = step.cells,
          .seconds = step.seconds,
          .solves_energy = !flow,
          .residual = flow ? std::fmax(step.momentum_residual, step.mass_residual) : step.energy_residual,
          .estimate = flow ? step.f_collar : step.nu,
          .simulated_time = step.time,
          .seconds_left = step.seconds_left};
}

// `state_failure` says why the state was not written at the last try, or is empty.
Simulation simulate_request(const ParallelSession& session, const RunRequest& request,
                            const Listener& listener, const PlannedRun& planned, std::string& state_failure) {
  RunControl control;
  control.grid_study = request.grid_study;
  control.snapshot = request.return_fields || (request.fields && !request.output.empty());
  if (!request.output.empty()) control.state_file = std::filesystem::path(request.output) / "state.h5";
  FieldSeries series(session, request.output);
  if (!request.output.empty())
    control.on_frame = [&](const Snapshot& fields, double time) { series.add(fields, time); };
  control.state_interval_seconds = planned.resolved.checkpoint_interval;
  control.restart = request.restart;
  if (planned.resolved.coil.numerics.accuracy)
    control.memory_bytes = available_memory(session.local_ranks()) * session.ranks() / session.local_ranks();
  control.stop_requested = listener.stop_requested;
  control.on_note = [&](const std::string& note) {
    if (session.is_root()) listener.note(note);
  };
  control.on_progress = [&](const Progress& step) {
    if (session.is_root()) listener.progress(run_progress(step));
  };
  control.on_save = [&](const std::optional<Diagnostic>& fault) {
    const std::string failure = fault ? sentence(*fault) : "";
    if (session.is_root() && !failure.empty() && failure != state_failure) {
      listener.note("warning: " + failure + ". The run goes on without saving its state");
    }
    state_failure = failure;
  };
  std::optional<mesh::CoreSharing> sharing;
  if (session.ranks() == 1 && request.resources.threads == 0 && std::getenv("OMP_NUM_THREADS") == nullptr)
    sharing.emplace();
  try {
    return simulate(planned.resolved.coil, session.world(), control);
  } catch (const solver::CheckpointError& refusal) {
    const std::string problem = refusal.what();
    const bool names_the_fix = problem.find("--restart") != std::string::npos;
    throw InputError({}, problem, names_the_fix ? "" : "check -o, or leave out --restart to start afresh");
  }
}

}  // namespace

Answer solve_case(const ParallelSession& session, const RunRequest& request, const Listener& listener,
                  std::chrono::steady_clock::time_point start) {
  const std::filesystem::path folder = request.output;
  const Display display(request.units);
  std::optional<PlannedRun> planned;
  std::optional<OutputFolder> lock;
  session.together([&] { planned = plan_run(request, session.ranks(), session.local_ranks()); });
  session.require_same_work(fmt::format("{} {} {} {} {}", case_json(planned->resolved).dump(),
                                        request.grid_study, request.restart, request.fields, folder.empty()));
  session.on_root([&] {
    if (!folder.empty()) lock.emplace(folder);
    note_warnings(listener, planned->plan);
  });
  if (!folder.empty()) session.require_shared_folder(folder);

  std::string state_failure;
  Simulation simulation = simulate_request(session, request, listener, *planned, state_failure);
  const Result& result = simulation.result;
  const RunCost cost{.wall_seconds = std::chrono::duration<double>(Clock::now() - start).count(),
                     .peak_memory_bytes = session.sum(peak_memory()),
                     .ranks = session.ranks(),
                     .threads = omp_get_max_threads()};
  const Answer answer{
      result.status == Status::converged && !result.accuracy_missed ? ExitStatus::done
                                                                    : ExitStatus::not_converged,
      json_text(result_json(planned->resolved, result, cost)),
      unit_notes(planned->document.root(), display) + run_summary(planned->resolved, result, cost, display)};
  // The answer comes first, so that a disk too full for the outputs does not take it away.
  session.on_root([&] { listener.answer(answer); });
  Answer whole = with_arrays(answer, simulation, request.return_fields);
  if (folder.empty()) return whole;
  if (!request.fields) simulation.snapshot.reset();
  write_run_outputs(session, folder, answer.json, simulation, [&] {
    write_run_report(session, folder, name_of(request.input), planned->resolved, simulation, cost,
                     Display(request.units));
  });
  if (planned->resolved.coil.numerics.frames == 0) session.on_root([&] { remove_series(folder); });
  if (session.is_root()) listener.note("Results are in " + folder.string());
  if (!state_failure.empty()) throw SharedFailure(state_failure);
  return whole;
}

Answer run(const RunRequest& request, const Listener& listener) {
  if (request.check) return check_case(request, listener);
  if (request.restart && request.output.empty()) {
    throw InputError({"--restart"}, "there is no state to resume from",
                     "name the earlier run's output folder");
  }
  const Clock::time_point start = Clock::now();
  return in_session(request.resources, listener,
                    [&](const ParallelSession& session) { return solve_case(session, request, listener, start); });
}

}  // namespace finflow
