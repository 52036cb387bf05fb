#include "api/run.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <chrono>
#include <cmath>
#include <nlohmann/json.hpp>

#include "api/request.hpp"
#include "api/run_outputs.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/output_folder.hpp"
#include "mesh/parallel/loops.hpp"
#include "mesh/surface/kinds.hpp"
#include "parallel/machine.hpp"
#include "report/run/grid_table.hpp"
#include "report/run/pictures.hpp"
#include "report/run/result_json.hpp"
#include "report/run/run_page.hpp"

namespace finflow {
namespace {

Fields fields_of(const Snapshot& snapshot) {
  const auto faces = [&](mesh::Axis axis) {
    const auto first = snapshot.faces[axis].begin() + snapshot.owned.begin[axis];
    return std::vector<double>(first, first + snapshot.owned.size(axis) + 1);
  };
  Fields fields{.x_faces = faces(mesh::X),
                .y_faces = faces(mesh::Y),
                .z_faces = faces(mesh::Z),
                .velocity = snapshot.velocity,
                .pressure = snapshot.pressure,
                .temperature = snapshot.temperature,
                .air_fraction = snapshot.air_fraction};
  for (const Region region : snapshot.region) fields.region.push_back(static_cast<unsigned char>(region));
  return fields;
}

// A row for each facet of fields_walls.vtp.
std::vector<TableColumn> wall_table(const std::vector<WallFacet>& walls) {
  std::vector<TableColumn> table;
  for (const char* name : {"x_m", "y_m", "z_m", "area_m2", "temperature_k", "heat_flux_w_m2", "h_w_m2k",
                           "shear_stress_x_pa", "shear_stress_y_pa", "shear_stress_z_pa", "is_fin"})
    table.push_back({name});
  table.back().kind = TableColumn::Kind::flag;
  for (const WallFacet& facet : walls) {
    const auto& [first, second, third, fourth] = facet.corners;
    auto column = table.begin();
    const auto add = [&](double value) { (column++)->numbers.push_back(value); };
    for (const mesh::Axis axis : mesh::all_axes)
      add((first[axis] + second[axis] + third[axis] + fourth[axis]) / 4);
    for (const float value : {facet.area, facet.temperature, facet.heat / facet.area, facet.h}) add(value);
    for (const float force : facet.friction) add(force / facet.area);
    add(facet.is_fin ? 1 : 0);
  }
  return table;
}

using Clock = std::chrono::steady_clock;

PlannedRun plan_run(const RunRequest& request, int ranks, int local_ranks) {
  const Document document = load_case_document(file_of(request.input));
  const ResolvedCase resolved = read_case(document);
  return {title_of(file_of(request.input)), resolved,
          checked_plan(document, resolved.coil, request.grid_study, ranks, local_ranks),
          case_notes(document, resolved)};
}

Answer check_case(const RunRequest& request, const Listener& listener) {
  const Voice voice{listener, Display(request.units)};
  const auto [title, resolved, plan, notes, names_folder] = plan_run(request, 1, 1);
  for (const Diagnostic& warning : plan.warnings) voice.warn(warning);
  const mesh::SurfaceDimensions& surface = resolved.coil.surface;
  if (const auto solid = mesh::kind_of(surface).solid; solid != nullptr && !request.output.empty()) {
    const std::filesystem::path folder = request.output;
    const OutputFolder lock(folder, ".fin.lock", OutputFolder::Use::in_turn);
    write_file_atomically(folder / "fin.svg", fin_picture(surface, solid(surface)));
    voice.note({"fin_picture_written"_code, {{"file", (folder / "fin.svg").string()}}});
  }
  return deliver(listener,
                 answer_of(plan_page(resolved, plan, notes, voice.display), plan_json(resolved, plan)));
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
                            const PlannedRun& planned, RunOutputs& outputs,
                            std::optional<Diagnostic>& state_failure) {
  const Listener& listener = voice.listener;
  RunControl control;
  control.grid_study = request.grid_study;
  control.snapshot = request.return_fields || (request.fields && !request.output.empty());
  control.local_data = true;
  if (!request.output.empty()) control.state_file = std::filesystem::path(request.output) / "state.h5";
  if (!request.output.empty())
    control.on_frame = [&](const Snapshot& fields, double time) { outputs.add_frame(fields, time); };
  control.state_interval_seconds = planned.resolved.checkpoint_interval;
  control.restart = request.restart;
  if (planned.resolved.coil.numerics.accuracy)
    control.memory_bytes = available_memory(session.local_ranks()) * session.ranks() / session.local_ranks();
  control.stop_requested = listener.stop_requested;
  control.on_note = [&](const Diagnostic& note) {
    if (session.is_root()) voice.warn(note);
  };
  control.on_news = [&](const Diagnostic& news) {
    if (session.is_root()) voice.note(news);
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
RunPlanes planes_of(const ParallelSession& session, Case coil, const Simulation& simulation) {
  if (!simulation.snapshot || !has_answer(simulation.result.status)) return {};
  coil.surface.rows = simulation.result.simulated_rows.value_or(coil.surface.rows);
  RunPlanes planes{gather_field_planes(session.world(), coil, *simulation.snapshot)};
  if (simulation.instant) planes.instant = gather_field_planes(session.world(), coil, *simulation.instant);
  return planes;
}

}  // namespace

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

Answer solve_case(const ParallelSession& session, const RunRequest& request, const PlannedRun& planned,
                  const Listener& listener, Clock::time_point start, std::optional<SolvedCase>& solved) {
  const std::filesystem::path folder = request.output;
  const Voice voice{listener, Display(request.units)};
  std::optional<OutputFolder> lock;
  session.require_same_work(fmt::format("{} {} {} {} {}", case_json(planned.resolved).dump(),
                                        request.grid_study, request.restart, request.fields, folder.empty()));
  session.on_root([&] {
    if (!folder.empty()) lock.emplace(folder);
    for (const Diagnostic& warning : planned.plan.warnings) voice.warn(warning);
  });
  if (!folder.empty()) session.require_shared_folder(folder);

  std::optional<Diagnostic> state_failure;
  RunOutputs outputs(session, folder);
  Simulation simulation = simulate_request(session, request, voice, planned, outputs, state_failure);
  const Result& result = simulation.result;
  const RunCost cost{.wall_seconds = std::chrono::duration<double>(Clock::now() - start).count(),
                     .peak_memory_bytes = session.sum(peak_memory()),
                     .ranks = session.ranks(),
                     .threads = omp_get_max_threads()};
  const SolvedCase& run = solved.emplace(SolvedCase{planned.resolved, result, cost});
  Page page = run_page(run, planned.title, planned.notes, voice.display);
  const bool done = result.status == Status::converged && !result.accuracy_missed;
  Answer answer = answer_of(page, result_json(run), done ? ExitStatus::done : ExitStatus::not_converged);
  // The answer comes first, so that a disk too full for the outputs does not take it away.
  session.on_root([&] { listener.answer(answer); });
  if (!result.history.empty()) answer.tables["history"] = table_of(history_rows(result.history));
  if (request.return_fields && simulation.snapshot) answer.fields = fields_of(*simulation.snapshot);
  if (const LocalData& local = simulation.local; !local.profile.empty()) {
    answer.tables["profile"] = table_of(profile_rows(local.profile));
    if (request.return_fields) answer.tables["walls"] = wall_table(local.walls);
  }
  if (folder.empty()) return answer;
  if (!request.fields) simulation.snapshot.reset();
  const auto report_text = [&]() -> std::string {
    const RunPlanes planes = planes_of(session, run.resolved.coil, simulation);
    std::string text;
    session.on_root([&] {
      add_run_details(page, run, planes, simulation.local);
      text = html_text(page);
    });
    return text;
  };
  Page grids{Display()};
  if (result.grid_study && has_answer(result.status)) {
    add_grid_table(grids, result_record(run));
    add_grid_symbols(grids, run.resolved.coil.surface);
  }
  outputs.write(answer.json, latex_text(grids), simulation, report_text, voice);
  if (session.is_root() && planned.names_folder)
    voice.note({"results_written"_code, {{"folder", folder.string()}}});
  if (state_failure) throw SharedFailure(*state_failure);
  return answer;
}

RunFigures run_figures(const RunRequest& request, const Listener& listener) try {
  if (request.check) throw InputError({"--check"}, "figures_need_solving"_code);
  if (request.restart && request.output.empty())
    throw InputError({"--restart"}, "restart_without_folder"_code);
  const Clock::time_point start = Clock::now();
  std::optional<SolvedCase> solved;
  Answer answer = in_session(
      request.resources, listener,
      [&](const ParallelSession& session) {
        std::optional<PlannedRun> planned;
        session.together([&] { planned = plan_run(request, session.ranks(), session.local_ranks()); });
        return solve_case(session, request, planned.value(), listener, start, solved);
      },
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
