// optimize: on correlations, or on simulations that it keeps as a sweep does.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "api/rating/air_side_source.hpp"
#include "api/request.hpp"
#include "api/sweep.hpp"
#include "base/io/output_folder.hpp"
#include "input/coil/coil_case.hpp"
#include "input/coil/coil_reader.hpp"
#include "input/source/correlation_source.hpp"
#include "input/study/case_store.hpp"
#include "parallel/machine.hpp"
#include "report/rating/optimum_output.hpp"

namespace finflow {
namespace {

void on_first_rank(const ParallelSession* session, const std::function<void()>& step) {
  session != nullptr ? session->on_root(step) : step();
}

// Under a launcher every rank searches alike, and they share the simulations.
struct TrialRunner {
  const ParallelSession* session;
  const SweepRequest& sweep;
  const Listener& listener;
  const Table& root;
  const DesignProblem& problem;

  // The confirmation has half the accuracy, or else one and a half times the resolution.
  [[nodiscard]] StudyCase case_of(const Trial& trial, const RatingCase& rated,
                                  const CasePlanner& planner) const {
    Document document = case_of_coil(root, rated, trial.reynolds);
    if (trial.stage == Trial::Stage::confirmation) {
      const Numerics numerics = read_numerics(document.root(), {});
      document.set(numerics.accuracy ? "numerics.accuracy" : "numerics.resolution",
                   fmt::format("{}", numerics.accuracy ? *numerics.accuracy / 2
                                                       : numerics.resolution * fine_resolution),
                   "--with cfd");
    }
    std::vector<std::string> settings;
    for (const DesignVariable& variable : problem.variables) {
      settings.push_back(variable.name + " = " +
                         Display(sweep.units).text(variable.get(rated), shown_key(variable.column()).as));
    }
    // A fin from CAD is cut to its rows as it is read.
    const auto surface = rated.coil.surface.cad ? std::nullopt : std::optional(rated.coil.surface);
    StudyCase one =
        unplanned_case(read_case(document, {}, surface), fmt::format("{}", fmt::join(settings, ", ")), false);
    one.resolved.idle_keys.clear();  // the rating uses them
    one.plan = planner(document, one.resolved.coil, false);
    return one;
  }

  [[nodiscard]] RatingCase coil_of(const Trial& trial) const {
    return with_values(problem.reference, problem.variables, trial.values);
  }

  [[nodiscard]] Study study_of(std::vector<Trial>& trials, const CasePlanner& planner) const {
    Study study;
    for (Trial& trial : trials) {
      trial.status = status_name(Status::failed);
      try {
        StudyCase one = case_of(trial, coil_of(trial), planner);
        trial.id = one.id;
        if (std::ranges::count(study.cases, one.id, &StudyCase::id) == 0)
          study.cases.push_back(std::move(one));
      } catch (const InputError& refusal) {
        const bool is_as_given = trial.stage == Trial::Stage::spread && &trial == &trials.front();
        if (is_as_given) throw;
        trial.advice = {refusal.diagnostic};
      }
    }
    return study;
  }

  // Returns false if the store lacks the trial.
  bool take_result(Trial& trial) const {
    if (trial.id.empty()) return true;
    std::string text;
    on_first_rank(session, [&] {
      std::getline(std::ifstream(CaseStore(sweep.output).result_file({.resolved = {}, .id = trial.id})), text,
                   '\0');
    });
    if (session != nullptr) broadcast(text, 0, session->world());
    const Json result = Json::parse(text, nullptr, false);
    if (!result.is_object()) return false;
    const Status status = status_named(result.value("status", "")).value_or(Status::failed);
    trial.advice = stored_advice(result);
    try {
      if (status == Status::converged)
        trial.point = read_simulated_point(result, trial.id, coil_of(trial).coil.surface, {});
      trial.status = status_name(status);
    } catch (const InputError& unusable) {
      trial.advice = {unusable.diagnostic};
    }
    return true;
  }

  bool operator()(std::vector<Trial>& trials) const {
    fill_store(session, sweep, listener,
               [&](const CasePlanner& planner) { return study_of(trials, planner); });
    return std::ranges::all_of(trials, [&](Trial& trial) { return take_result(trial); });
  }
};

Answer optimize_coil(const ParallelSession* session, const CoilRequest& request, const SweepRequest& sweep,
                     const Listener& listener) {
  const bool simulates = asks_for_cfd(request);
  if (simulates && request.with.size() > 1) throw InputError({"--with"}, "cfd_with_other_source"_code);
  if (!simulates && (request.jobs > 0 || request.ranks_per_case > 1))
    throw InputError({request.jobs > 0 ? "--jobs" : "--ranks-per-case"}, "only_with_cfd"_code);
  const CoilFile file = load_coil_file(file_of(request.input));
  const Table& root = file.root;
  const DesignProblem problem = read_design_problem(
      root.table("optimize"),
      read_rating_case(root, simulates ? std::vector<std::string>() : request.with, false, simulates),
      simulates);
  // This reads [numerics], which is then accounted for.
  if (simulates) read_numerics(case_of_coil(root, problem.reference, 1).root(), {});
  PageOpening opening{title_of(file_of(request.input)), Display(request.units),
                      file.notes_after_reading("optimize")};
  SimulatedSearch search;
  if (!simulates) search.space = blaming_input(root, [&] { return DesignSpace(problem); });
  const std::filesystem::path folder = request.output;
  std::optional<OutputFolder> lock;
  on_first_rank(session, [&] {
    if (!folder.empty()) lock.emplace(folder);
  });

  const Voice voice{listener, opening.display};
  const auto announce = [&](const Diagnostic& stage) {
    if (session == nullptr || session->is_root()) voice.note(stage);
  };
  if (simulates) {
    search = blaming_input(root, [&] {
      return search_by_simulation(problem, TrialRunner{session, sweep, listener, root, problem}, announce);
    });
  } else {
    search.found = explore(search.space.value(), announce);
  }
  const Exploration& found = search.found;
  const bool has_optimum = search.space && found.optimum;
  if (has_optimum) add_new(opening.notes, idle_coil_keys(root, found.optimum->rated, found.optimum->rating));
  const Page page = optimum_page(opening, problem, search);
  const ExitStatus status = has_optimum && (!simulates || search.is_confirmed()) ? ExitStatus::done
                            : search.space && !found.search.best.feasible()      ? ExitStatus::failed
                                                                                 : ExitStatus::not_converged;
  Answer answer = answer_of(page, optimum_json(problem, search), status);
  for (const auto& [name, rows] : optimum_tables(problem, search)) answer.tables[name] = table_of(rows);
  on_first_rank(session, [&] {
    listener.answer(answer);
    if (lock && has_optimum) {
      write_optimum(folder, problem, search, page);
      voice.note({"optimum_written"_code, {{"file", (folder / "report.html").string()}}});
    } else if (lock) {
      if (std::filesystem::exists(folder / "optimum.json"))
        voice(Severity::note, {"optimum_left_from_before"_code, {{"folder", folder.string()}}});
      if (search.trials.empty()) return;
      write_trials(folder, problem, search, page.display);
      voice.note({"trials_written"_code, {{"file", (folder / "simulations.csv").string()}}});
    }
  });
  return answer;
}

}  // namespace

Answer optimize(const CoilRequest& request, const Listener& listener) try {
  const std::filesystem::path folder = request.output.empty()
                                           ? default_output_folder(name_of(file_of(request.input)))
                                           : std::filesystem::path(request.output);
  const SweepRequest sweep{.output = simulations_folder(folder),
                           .jobs = request.jobs,
                           .ranks_per_case = request.ranks_per_case,
                           .resources = request.resources,
                           .units = request.units};
  if (!asks_for_cfd(request) && !(launcher() && request.resources.all_ranks))
    return optimize_coil(nullptr, request, sweep, listener);
  return on_ranks_or_processes(sweep, listener, [&](const ParallelSession* session) {
    return optimize_coil(session, request, sweep, listener);
  });
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
