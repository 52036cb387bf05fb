// run and rate along one key.
#include <algorithm>
#include <cctype>
#include <fstream>
#include <optional>
#include <utility>
#include <vector>

#include "api/rating/air_side_source.hpp"
#include "api/request.hpp"
#include "api/run.hpp"
#include "api/run_outputs.hpp"
#include "base/io/output_folder.hpp"
#include "input/coil/coil_reader.hpp"
#include "report/rating/rating_output.hpp"
#include "report/sweep/curve.hpp"
#include "simulation/journal.hpp"

namespace finflow {
namespace {

Answer curve_answer(const Curve& curve, const Display& display) {
  Answer answer = answer_of(curve_page(curve, display), curve_json(curve),
                            curve.is_whole() ? ExitStatus::done : ExitStatus::not_converged);
  answer.tables["curve"] = table_of(curve_rows(curve));
  return answer;
}

// The caller holds the folder, if it is named.
void conclude_curve(const Curve& curve, const Answer& answer, const std::string& folder, const Voice& voice) {
  voice.listener.answer(answer);
  if (folder.empty()) return;
  const std::size_t answers = std::ranges::count_if(curve.points, &CurvePoint::is_answered);
  if (answers < curve.points.size())
    set_aside_better_results(std::filesystem::path(folder) / "curve.json", answers, voice);
  write_curve(folder, curve, voice.display);
  voice.note({"curve_written"_code, {{"folder", folder}}});
}

// The folder is named by the value, so that --restart finds it in a curve with other points.
RunRequest point_request(RunRequest request, const Variation& variation, std::size_t point) {
  request.return_fields = false;
  std::string name = variation.value_text(point);
  std::erase_if(name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '.' && c != '-'; });
  if (!request.output.empty()) request.output = std::filesystem::path(request.output) / "points" / name;
  return request;
}

// Collective. The point as its folder has it, if that is just what solving it again would leave there.
std::optional<SolvedCase> finished_point(const ParallelSession& session, const RunRequest& request,
                                         const ResolvedCase& resolved) {
  const std::filesystem::path folder = request.output;
  std::string text;
  session.on_root([&] {
    if (exists(folder / "report.html") && (!request.fields || exists(folder / "fields.pvtr")))
      std::getline(std::ifstream(folder / "result.json"), text, '\0');
  });
  broadcast(text, 0, session.world());
  try {
    const Json json = Json::parse(text);
    SolvedCase run = read_result(json);
    run.resolved = resolved;
    const bool has_error_bar = request.grid_study || resolved.coil.numerics.accuracy;
    if (json.at("case") == case_json(resolved) && run.result.status == Status::converged &&
        !run.result.accuracy_missed && run.result.grid_study.has_value() == has_error_bar)
      return run;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
  return std::nullopt;
}

// Collective. Gives the finished points, and leaves `restart` set for those that have a state to go on from.
// Throws InputError if the folder has states, and none is of this curve. Beside one that is, the others are
// damaged, or left from an earlier curve that this one was replacing.
std::vector<std::optional<SolvedCase>> take_up_points(const ParallelSession& session,
                                                      const PlannedCurve& planned,
                                                      std::vector<RunRequest>& requests, const Voice& voice) {
  std::vector<std::optional<SolvedCase>> runs(requests.size());
  Diagnostics unusable;
  bool has_own = false;
  for (std::size_t n = 0; n < requests.size(); ++n) {
    if (!std::exchange(requests[n].restart, false) || planned.refusals[n]) continue;
    runs[n] = finished_point(session, requests[n], planned.cases[n]);
    RunControl control;
    control.restart = true;
    const auto& state = control.state_file.emplace(std::filesystem::path(requests[n].output) / "state.h5");
    std::error_code unreadable;
    try {
      if (!runs[n] && session.sum(session.is_root() && exists(state, unreadable) ? 1 : 0) > 0) {
        const Journal checked(planned.cases[n].coil, session.world(), control);
        requests[n].restart = true;
      }
    } catch (const solver::CheckpointError& error) {
      unusable.push_back(error.diagnostic);
    }
    has_own = has_own || runs[n] || requests[n].restart;
  }
  if (!has_own && !unusable.empty()) throw InputError(unusable.front());
  for (const Diagnostic& cause : unusable) {
    if (session.is_root())
      voice.warn({"point_starts_afresh"_code, {{"file", cause.place.file}, {"cause", cause}}});
  }
  return runs;
}

}  // namespace

PlannedCurve plan_curve(const RunRequest& request, const Variation& variation, int ranks, int local_ranks,
                        const std::optional<mesh::SurfaceDimensions>& surface) {
  PlannedCurve planned{title_of(file_of(request.input)), variation};
  planned.cases.resize(variation.values.size());
  planned.plans.resize(variation.values.size());
  planned.refusals = variation.refusals([&](std::size_t point) {
    const Document document = load_case_document(variation.input_at(file_of(request.input), point));
    const Case& coil = (planned.cases[point] = read_case(document, {}, surface)).coil;
    planned.plans[point] = checked_plan(document, coil, request.grid_study, ranks, local_ranks);
    planned.input_notes = case_notes(document, planned.cases[point]);
  });
  return planned;
}

Answer solve_curve(const ParallelSession& session, const RunRequest& request, const PlannedCurve& planned,
                   const Voice& voice, Curve* solved) {
  const Variation& variation = planned.variation;
  std::optional<OutputFolder> lock;
  const std::size_t count = variation.values.size();
  std::string work;
  for (std::size_t n = 0; n < count; ++n) work += variation.setting(n) + (planned.refusals[n] ? "!" : ",");
  session.require_same_work(work);
  session.on_root([&] {
    if (!request.output.empty()) lock.emplace(request.output);
  });

  if (const auto cost = cost_of_curve(planned); cost && session.is_root()) voice.note(*cost);

  std::vector<RunRequest> requests;
  for (std::size_t n = 0; n < count; ++n) requests.push_back(point_request(request, variation, n));
  std::vector<std::optional<SolvedCase>> runs = take_up_points(session, planned, requests, voice);

  Curve curve{"Simulated curve", planned.title, variation,
              std::vector(count, pending_point({"restart_for_the_rest"_code}))};
  curve.input_notes = planned.input_notes;
  std::vector<SolvedCase> answered;
  bool lost_files = false;
  bool is_stopped = false;
  const Listener of_point{.progress = voice.listener.progress,
                          .stop_requested = voice.listener.stop_requested};
  for (std::size_t n = 0; n < count; ++n) {
    if (is_stopped && !runs[n]) continue;
    // Whatever goes wrong stays with this point. It has both if it was solved and its files were not written.
    std::optional<SolvedCase>& run = runs[n];
    std::optional<Diagnostic> error = planned.refusals[n];
    const auto solve = [&] {
      solve_case(session, requests[n],
                 {planned.title, planned.cases[n], planned.plans[n], planned.input_notes}, of_point,
                 std::chrono::steady_clock::now(), run);
    };
    try {
      if (!error && !run) session.guard(solve);
    } catch (const Error& failure) {
      error = failure.diagnostic;
    }
    const CurvePoint& point = curve.points[n] = run ? solved_point(*run) : failed_point(error.value());
    if (point.is_answered()) answered.push_back(run.value());
    lost_files = lost_files || (run && error);
    if (session.is_root()) {
      if (error && !planned.refusals[n]) voice(Severity::error, *error);
      voice.note({"point_ended"_code,
                  {{"number", n + 1},
                   {"points", count},
                   {"varied", variation.key},
                   {"value", variation.value_text(n)},
                   {"status", progress_name(point.status)}}});
    }
    is_stopped = is_stopped || point.status == Status::interrupted;
  }
  describe_simulated_curve(curve, answered);
  Answer answer = curve_answer(curve, voice.display);
  if (lost_files) answer.status = ExitStatus::failed;
  session.on_root([&] { conclude_curve(curve, answer, request.output, voice); });
  if (solved != nullptr) *solved = std::move(curve);
  return answer;
}

Answer run_curve(const RunRequest& request, const std::string& vary, const Listener& listener) try {
  const Variation variation = Variation::read(vary);
  const Voice voice{listener, Display(request.units)};
  if (request.check) {
    const PlannedCurve planned = plan_curve(request, variation, 1, 1);
    return deliver(listener,
                   answer_of(planned_curve_page(planned, voice.display), planned_curve_json(planned)));
  }
  if (request.restart && request.output.empty())
    throw InputError({"--restart"}, "restart_without_folder"_code);
  return in_session(
      request.resources, listener,
      [&](const ParallelSession& session) {
        PlannedCurve planned;
        session.together(
            [&] { planned = plan_curve(request, variation, session.ranks(), session.local_ranks()); });
        return solve_curve(session, request, planned, voice);
      },
      voice.display);
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

Answer rate_curve(const CoilRequest& request, const std::string& vary, const Listener& listener) try {
  const Display display(request.units);
  const InputFile input = file_of(request.input);
  Curve curve{"Rating curve", title_of(input), Variation::read(vary)};
  curve.points.resize(curve.variation.values.size(), pending_point({"command_was_stopped"_code}));
  std::vector<Appraisal> converged;
  std::optional<Diagnostics> idle;  // at every point
  AirSideSource source(request, listener);
  if (asks_for_cfd(request)) {
    std::vector<CoilJob> jobs;
    static_cast<void>(curve.variation.refusals([&](std::size_t point) {
      const CoilFile file = load_coil_file(curve.variation.input_at(input, point));
      const CoilJob job = source.read(file.root);
      curve.input_notes = file.notes_after_reading("rate");
      jobs.push_back(job);
    }));
    source.prepare(jobs);
  }
  const auto refusals = curve.variation.refusals([&](std::size_t point) {
    if (listener.stop_requested()) return;
    const CoilFile file = load_coil_file(curve.variation.input_at(input, point));
    CoilJob job = source.read(file.root);
    curve.input_notes = file.notes_after_reading("rate");
    const Rating rating = source.rate(job);
    const RatingCase& rated = job.rated;
    const Appraisal appraisal = appraise(rated, rating);
    const Diagnostics idle_here = rating.converged ? idle_coil_keys(file.root, rated, rating) : Diagnostics();
    if (!idle) idle = idle_here;
    std::erase_if(*idle, [&](const Diagnostic& note) { return std::ranges::count(idle_here, note) == 0; });
    curve.points[point] = rated_point(appraisal, rating_by_defaults(rated));
    if (appraisal.rating.converged) converged.push_back(appraisal);
  });
  for (std::size_t point = 0; point < refusals.size(); ++point) {
    if (const auto& refusal = refusals[point]) curve.points[point] = failed_point(*refusal);
  }
  add_new(curve.input_notes, idle.value_or(Diagnostics()));
  describe_rating_curve(curve, converged, display);
  std::optional<OutputFolder> lock;
  if (!request.output.empty()) lock.emplace(request.output);
  Answer answer = curve_answer(curve, display);
  conclude_curve(curve, answer, request.output, {listener, display});
  return answer;
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
