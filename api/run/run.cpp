#include <fmt/format.h>
#include <omp.h>

#include <chrono>
#include <cmath>
#include <nlohmann/json.hpp>

#include "api/answer.hpp"
#include "api/errors.hpp"
#include "api/request.hpp"
#include "api/run/checked_plan.hpp"
#include "api/run/field_series.hpp"
#include "api/run/run_arrays.hpp"
#include "api/run/run_outputs.hpp"
#include "api/run/solve_case.hpp"
#include "api/session.hpp"
#include "api/typed_results.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/output_folder.hpp"
#include "mesh/parallel/core_sharing.hpp"
#include "mesh/surface/kinds.hpp"
#include "parallel/machine.hpp"
#include "parallel/session.hpp"
#include "report/run/fin_picture.hpp"
#include "report/run/result_json.hpp"
#include "report/run/run_page.hpp"

namespace finflow {
namespace {

using Clock = std::chrono::steady_clock;

struct PlannedRun {
  Document document;
  ResolvedCase resolved;
  Plan plan;
};

PlannedRun plan_run(const RunRequest& request, int ranks, int local_ranks) {
  const Document document = load_case_document(file_of(request.input));
  const ResolvedCase resolved = read_case(document);
  return {document, resolved, checked_plan(document, resolved.coil, request.grid_study, ranks, local_ranks)};
}

Answer check_case(const RunRequest& request, const Listener& listener) {
  const Voice voice{listener, Display(request.units)};
  const auto [document, resolved, plan] = plan_run(request, 1, 1);
  for (const Diagnostic& warning : plan.warnings) voice.warn(warning);
  const mesh::SurfaceDimensions& surface = resolved.coil.surface;
  if (const auto solid = mesh::kind_of(surface).solid; solid != nullptr && !request.output.empty()) {
    const std::filesystem::path folder = request.output;
    const OutputFolder lock(folder, ".fin.lock", OutputFolder::Use::in_turn);
    write_file_atomically(folder / "fin.svg", fin_picture(surface, solid(surface)));
    voice.note({"fin_picture_written"_code, {{"file", (folder / "fin.svg").string()}}});
  }
  return deliver(listener, answer_of(plan_page(resolved, plan, unit_readings(document.root()), voice.display),
                                     plan_json(resolved, plan)));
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

// `state_failure` says why the state was not written at the last try.
Simulation simulate_request(const ParallelSession& session, const RunRequest& request, const Voice& voice,
                            const PlannedRun& planned, std::optional<Diagnostic>& state_failure) {
  const Listener& listener = voice.listener;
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
  control.on_note = [&](const Diagnostic& note) {
    if (session.is_root()) voice.note(note);
  };
  control.on_progress = [&](const Progress& step) {
    if (session.is_root()) listener.progress(run_progress(step));
  };
  control.on_save = [&](const std::optional<Diagnostic>& failure) {
    if (session.is_root() && failure && failure != state_failure)
      voice.warn({"state_not_saved"_code, {{"cause", *failure}}});
    state_failure = failure;
  };
  std::optional<mesh::CoreSharing> sharing;
  if (session.ranks() == 1 && request.resources.threads == 0 && std::getenv("OMP_NUM_THREADS") == nullptr)
    sharing.emplace();
  return simulate(planned.resolved.coil, session.world(), control);
}

// Collective.
RunPlanes planes_of(const ParallelSession& session, const Case& coil, const Simulation& simulation) {
  if (!simulation.snapshot || !has_answer(simulation.result.status)) return {};
  RunPlanes planes{gather_field_planes(session.world(), coil, *simulation.snapshot)};
  if (simulation.instant) planes.instant = gather_field_planes(session.world(), coil, *simulation.instant);
  return planes;
}

}  // namespace

Answer solve_case(const ParallelSession& session, const RunRequest& request, const Listener& listener,
                  Clock::time_point start, std::optional<SolvedCase>& solved) {
  const std::filesystem::path folder = request.output;
  const Voice voice{listener, Display(request.units)};
  std::optional<PlannedRun> planned;
  std::optional<OutputFolder> lock;
  session.together([&] { planned = plan_run(request, session.ranks(), session.local_ranks()); });
  session.require_same_work(fmt::format("{} {} {} {} {}", case_json(planned->resolved).dump(),
                                        request.grid_study, request.restart, request.fields, folder.empty()));
  session.on_root([&] {
    if (!folder.empty()) lock.emplace(folder);
    for (const Diagnostic& warning : planned->plan.warnings) voice.warn(warning);
  });
  if (!folder.empty()) session.require_shared_folder(folder);

  std::optional<Diagnostic> state_failure;
  Simulation simulation = simulate_request(session, request, voice, *planned, state_failure);
  const Result& result = simulation.result;
  const RunCost cost{.wall_seconds = std::chrono::duration<double>(Clock::now() - start).count(),
                     .peak_memory_bytes = session.sum(peak_memory()),
                     .ranks = session.ranks(),
                     .threads = omp_get_max_threads()};
  const SolvedCase& run = solved.emplace(SolvedCase{planned->resolved, result, cost});
  Page page =
      run_page(run, title_of(file_of(request.input)), unit_readings(planned->document.root()), voice.display);
  const bool done = result.status == Status::converged && !result.accuracy_missed;
  const Answer answer =
      answer_of(page, result_json(run), done ? ExitStatus::done : ExitStatus::not_converged);
  // The answer comes first, so that a disk too full for the outputs does not take it away.
  session.on_root([&] { listener.answer(answer); });
  Answer whole = with_arrays(answer, simulation, request.return_fields);
  if (folder.empty()) return whole;
  if (!request.fields) simulation.snapshot.reset();
  write_run_outputs(session, folder, answer.json, simulation, [&] {
    const RunPlanes planes = planes_of(session, run.resolved.coil, simulation);
    session.on_root([&] {
      add_run_details(page, run, planes);
      write_file_atomically(folder / "report.html", html_text(page));
    });
  });
  if (planned->resolved.coil.numerics.frames == 0) session.on_root([&] { remove_series(folder); });
  if (session.is_root()) voice.note({"results_written"_code, {{"folder", folder.string()}}});
  if (state_failure) throw SharedFailure(*state_failure);
  return whole;
}

RunFigures run_figures(const RunRequest& request, const Listener& listener) try {
  if (request.check) throw InputError({"--check"}, "figures_need_solving"_code);
  if (request.restart && request.output.empty())
    throw InputError({"--restart"}, "restart_without_folder"_code);
  const Clock::time_point start = Clock::now();
  std::optional<SolvedCase> solved;
  Answer answer = in_session(
      request.resources, listener,
      [&](const ParallelSession& session) { return solve_case(session, request, listener, start, solved); },
      Display(request.units));
  return figures_of(solved.value(), Display(request.units), std::move(answer));
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

Answer run(const RunRequest& request, const Listener& listener) try {
  return request.check ? check_case(request, listener) : run_figures(request, listener).answer;
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
