#include <cctype>

#include "api/curve/conclude_curve.hpp"
#include "api/errors.hpp"
#include "api/request.hpp"
#include "api/run/checked_plan.hpp"
#include "api/run/solve_case.hpp"
#include "api/session.hpp"
#include "base/io/output_folder.hpp"
#include "report/sweep/simulated_curve.hpp"

namespace finflow {
namespace {

PlannedCurve plan_curve(const RunRequest& request, const Variation& variation, int ranks, int local_ranks) {
  PlannedCurve planned{variation};
  planned.cases.resize(variation.values.size());
  planned.plans.resize(variation.values.size());
  planned.refusals = variation.refusals([&](std::size_t point) {
    const Document document = load_case_document(variation.input_at(file_of(request.input), point));
    const Case& coil = (planned.cases[point] = read_case(document)).coil;
    planned.plans[point] = checked_plan(document, coil, request.grid_study, ranks, local_ranks);
    planned.input_notes = unit_readings(document.root());
  });
  return planned;
}

// Collective. The folder is named by the value, so that --restart finds it in a curve with other points.
RunRequest point_request(const ParallelSession& session, RunRequest request, const Variation& variation,
                         std::size_t point) {
  request.input.overrides.push_back(variation.setting(point));
  request.return_fields = false;
  std::string name = variation.value_text(point);
  std::erase_if(name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '.' && c != '-'; });
  const std::filesystem::path folder = std::filesystem::path(request.output) / "points" / name;
  if (!request.output.empty()) request.output = folder;
  std::error_code unreadable;
  const bool has_state =
      request.restart && session.is_root() && std::filesystem::exists(folder / "state.h5", unreadable);
  request.restart = session.sum(has_state ? 1 : 0) > 0;
  return request;
}

// Both are there if the point was solved and its files could not be written.
struct PointOutcome {
  std::optional<SolvedCase> run{};
  std::optional<Diagnostic> error{};
};

// Collective. Whatever goes wrong stays with this point.
PointOutcome solve_point(const ParallelSession& session, const RunRequest& request,
                         const Listener& listener) {
  const Listener of_point{.progress = listener.progress, .stop_requested = listener.stop_requested};
  PointOutcome outcome;
  try {
    session.guard(
        [&] { solve_case(session, request, of_point, std::chrono::steady_clock::now(), outcome.run); });
  } catch (const Error& error) {
    outcome.error = error.diagnostic;
  }
  return outcome;
}

Answer solve_curve(const ParallelSession& session, const RunRequest& request, const Variation& variation,
                   const Voice& voice) {
  PlannedCurve planned;
  std::optional<OutputFolder> lock;
  session.together([&] { planned = plan_curve(request, variation, session.ranks(), session.local_ranks()); });
  const std::size_t count = variation.values.size();
  std::string work;
  for (std::size_t n = 0; n < count; ++n) work += variation.setting(n) + (planned.refusals[n] ? "!" : ",");
  session.require_same_work(work);
  session.on_root([&] {
    if (!request.output.empty()) lock.emplace(request.output);
  });

  Curve curve{"Simulated curve", title_of(file_of(request.input)), variation,
              std::vector(count, pending_point({"restart_for_the_rest"_code}))};
  curve.input_notes = planned.input_notes;
  std::vector<SolvedCase> answered;
  bool lost_files = false;
  for (std::size_t n = 0; n < count; ++n) {
    const auto [run, error] =
        planned.refusals[n]
            ? PointOutcome{.error = planned.refusals[n]}
            : solve_point(session, point_request(session, request, variation, n), voice.listener);
    const CurvePoint& point = curve.points[n] = run ? solved_point(*run) : failed_point(error.value());
    if (point.is_answered()) answered.push_back(run.value());
    lost_files = lost_files || (run && error);
    if (session.is_root()) {
      if (run && error) voice.error(*error);
      voice.note({"point_ended"_code,
                  {{"number", n + 1},
                   {"points", count},
                   {"varied", variation.key},
                   {"value", variation.value_text(n)},
                   {"status", progress_name(point.status)}}});
    }
    if (point.status == Status::interrupted) break;
  }
  describe_simulated_curve(curve, answered);
  Answer answer = curve_answer(curve, voice.display);
  if (lost_files) answer.status = ExitStatus::failed;
  session.on_root([&] { conclude_curve(curve, answer, request.output, voice); });
  return answer;
}

}  // namespace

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
      [&](const ParallelSession& session) { return solve_curve(session, request, variation, voice); },
      voice.display);
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
