// compare: a curve of each surface, and their ratios.
#include "api/request.hpp"
#include "api/run.hpp"
#include "base/io/output_folder.hpp"
#include "input/study/compared_cases.hpp"
#include "report/sweep/comparison.hpp"

namespace finflow {
namespace {

Answer compare_on_ranks(const ParallelSession& session, const CompareRequest& request, const Voice& voice) {
  std::vector<ComparedCase> cases;
  std::vector<PlannedCurve> curves;
  session.together([&] {
    std::vector<InputFile> files;
    for (const Input& input : request.inputs) files.push_back(file_of(input));
    cases = read_compared_cases(
        files, request.grid_study, [&](const Document& document, const Case& coil, bool grid_study) {
          return checked_plan(document, coil, grid_study, session.ranks(), session.local_ranks());
        });
    const Variation speeds = compared_speeds(request.vary, cases.front().resolved.coil);
    for (const auto& [name, input, resolved, twin] : cases) {
      const RunRequest curve{.input = {input.file, input.text, input.overrides},
                             .grid_study = request.grid_study};
      curves.push_back(plan_curve(curve, speeds, session.ranks(), session.local_ranks(), twin));
      curves.back().title = name;
    }
  });
  const std::filesystem::path folder = request.output;
  std::optional<OutputFolder> lock;
  session.on_root([&] {
    if (!folder.empty()) lock.emplace(folder);
  });

  Listener of_curve = voice.listener;
  of_curve.answer = [](const Answer&) {};
  SurfaceComparison comparison{inlet_velocity(cases.front().resolved.coil)};
  bool lost_files = false;
  for (std::size_t n = 0; n < cases.size(); ++n) {
    const std::string& name = cases[n].name;
    if (session.is_root()) voice.note({"surface_begins"_code, {{"surface", name}}});
    const RunRequest curve{.output = folder.empty() ? folder : folder / "curves" / name,
                           .grid_study = request.grid_study,
                           .restart = request.restart,
                           .fields = request.fields,
                           .resources = request.resources,
                           .units = request.units};
    ComparedSurface surface{name, cases[n].resolved.coil.surface, {}};
    const Answer answer = solve_curve(session, curve, curves[n], {of_curve, voice.display}, &surface.curve);
    lost_files = lost_files || answer.status == ExitStatus::failed;
    comparison.surfaces.push_back(std::move(surface));
  }
  weigh_surfaces(comparison);
  const Page page = comparison_page(comparison, voice.display);
  Answer answer = answer_of(page, comparison_json(comparison),
                            lost_files              ? ExitStatus::failed
                            : comparison.is_whole() ? ExitStatus::done
                                                    : ExitStatus::not_converged);
  answer.tables["comparison"] = table_of(comparison_rows(comparison));
  session.on_root([&] {
    voice.listener.answer(answer);
    if (folder.empty()) return;
    write_comparison(folder, comparison, page);
    voice.note({"results_written"_code, {{"folder", folder.string()}}});
  });
  return answer;
}

}  // namespace

Answer compare(const CompareRequest& request, const Listener& listener) try {
  if (request.restart && request.output.empty())
    throw InputError({"--restart"}, "restart_without_folder"_code);
  const Voice voice{listener, Display(request.units)};
  return in_session(
      request.resources, listener,
      [&](const ParallelSession& session) { return compare_on_ranks(session, request, voice); },
      voice.display);
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
