// sweep: solves the missing cases, on child processes or on groups of MPI ranks.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "api/answer.hpp"
#include "api/errors.hpp"
#include "api/request.hpp"
#include "api/run/checked_plan.hpp"
#include "api/session.hpp"
#include "api/sweep/worker.hpp"
#include "api/tables.hpp"
#include "base/io/output_folder.hpp"
#include "input/study/shard.hpp"
#include "parallel/launcher.hpp"
#include "report/sweep/sweep_results.hpp"

namespace finflow {
namespace {

// Studies are mostly called study.toml, so their folder names them.
std::filesystem::path sweep_folder(const SweepRequest& request) {
  if (!request.output.empty()) return request.output;
  const std::filesystem::path file =
      std::filesystem::absolute(name_of(file_of(request.input))).lexically_normal();
  const std::string name = file.parent_path().filename().string() + "-" + file.stem().string();
  return file.stem() == "study" ? "out/" + name : default_output_folder(file).string();
}

// One run of the command on one folder.
struct Sweep {
  // `ranks` share one case, and `local_ranks` of them run on this machine.
  Sweep(const SweepRequest& request, const Listener& listener, int ranks = 1, int local_ranks = 1)
      : voice{listener, Display(request.units)},
        shard(Shard::read(request.shard)),
        study(load_study(file_of(request.input),
                         [=](const Document& document, const Case& coil, bool grid_study) {
                           return checked_plan(document, coil, grid_study, ranks, local_ranks);
                         })),
        folder(sweep_folder(request)),
        store(folder),
        cases(shard.cases_of(study)) {
    check_column_names(study);
  }

  // Takes the folder and finds the cases that are still to run.
  std::vector<std::size_t> begin(bool retry) {
    using enum OutputFolder::Use;
    lock.emplace(folder, ".lock", shard.is_whole_study() ? alone : shared);
    if (!shard.is_whole_study()) shard_lock.emplace(folder, ".lock" + shard.suffix);
    for (const Diagnostic& skipped : study.skipped) voice.note({"case_skipped"_code, {{"cause", skipped}}});
    std::vector<std::size_t> pending = store.pending(study, cases, retry);
    voice.note({"sweep_begins"_code,
                {{"cases", cases.size()},
                 {"is_whole", shard.is_whole_study()},
                 {"kept", cases.size() - pending.size()},
                 {"pending", pending.size()}}});
    if (const std::size_t outdated = store.outdated(study, pending); outdated > 0)
      voice.note({"stored_cases_outdated"_code, {{"count", outdated}}});
    return pending;
  }

  [[nodiscard]] WorkQueue queue_of(const std::vector<std::size_t>& pending) const {
    std::vector<Job> jobs;
    for (const std::size_t index : pending) {
      const StudyCase& one = study.cases[index];
      jobs.push_back({index, store.result_file(one), one.cells(), one.plan.memory_bytes});
    }
    return {store.folder() / (".claims" + shard.suffix), jobs};
  }

  [[nodiscard]] Farm farm_of(const SweepWork& work) const {
    return {work.queue,
            work,
            {[this](const Diagnostic& note) { voice.note(note); }, voice.listener.stop_requested},
            [this](const QueueProgress& now) {
              voice.listener.sweep_progress({now.jobs, now.done, now.running, now.seconds, now.seconds_left});
            }};
  }

  // The answer, whether all cases are done or not. Once the whole study is, this also writes its files.
  [[nodiscard]] Answer end(Outcome workers) const {
    SweepResults results = read_sweep(study, store, cases);
    const bool is_complete = results.missing == 0 && shard.is_whole_study();
    if (is_complete) tabulate_and_fit(results);
    const ExitStatus status = workers != Outcome::done      ? static_cast<ExitStatus>(workers)
                              : !results.failures().empty() ? ExitStatus::not_converged
                              : results.lacks_a_fit && !study.fits_by_default ? ExitStatus::bad_input
                                                                              : ExitStatus::done;
    const Page page = sweep_page(results, voice.display);
    Answer answer = answer_of(page, sweep_json(results), status);
    if (is_complete) answer.tables["results"] = table_of(results.rows);
    voice.listener.answer(answer);
    if (results.missing > 0) {
      voice.note({"sweep_stopped"_code, {{"missing", results.missing}, {"cases", cases.size()}}});
    } else if (!is_complete) {
      voice.note({"shard_done"_code});
    } else {
      for (const Diagnostic& warning : results.warnings) voice.note(warning);
      write_sweep(results, page);
      for (const StudyCase& one : study.cases) std::filesystem::remove(store.seed_file(one));
      voice.note({"sweep_written"_code, {{"folder", folder.string()}}});
    }
    return answer;
  }

  Voice voice;
  Shard shard;
  Study study;
  std::filesystem::path folder;
  CaseStore store;
  std::vector<std::size_t> cases;
  std::optional<OutputFolder> lock;
  std::optional<OutputFolder> shard_lock;
};

Answer list_cases(const SweepRequest& request, const Listener& listener) {
  Sweep sweep(request, listener);
  std::ranges::sort(sweep.cases);
  return deliver(listener, answer_of(study_page(sweep.study, sweep.cases, sweep.voice.display),
                                     study_json(sweep.study, sweep.cases)));
}

Answer sweep_on_processes(const SweepRequest& request, const Listener& listener) {
  const SessionResources resources = session_resources(request.resources);
  if (request.ranks_per_case > 1) throw InputError({"--ranks-per-case"}, "ranks_per_case_without_mpi"_code);
  Sweep sweep(request, listener);
  WorkQueue queue = sweep.queue_of(sweep.begin(request.retry));
  const SweepWork work{sweep.study, sweep.store, queue};
  const Farm farm = sweep.farm_of(work);
  const auto on_crash = [&](std::size_t index, const Diagnostic& cause) {
    work.keep_failure(index, cause, farm.overseer.note);
  };
  return sweep.end(work_on_processes(farm, request.jobs, resources, on_crash));
}

Answer sweep_on_ranks(const ParallelSession& session, const SweepRequest& request, const Listener& listener) {
  const int per_case = request.ranks_per_case;
  if (request.jobs > 0 && launcher()) throw InputError({"--jobs"}, "jobs_under_launcher"_code);
  if (session.ranks() % per_case != 0) {
    throw InputError({"--ranks-per-case"}, "ranks_not_divisible"_code,
                     {{"per_case", per_case}, {"ranks", session.ranks()}});
  }
  std::optional<Sweep> sweep;
  session.together([&] { sweep.emplace(request, listener, per_case, session.local_ranks()); });
  if (request.jobs > 1 && session.is_root()) sweep->voice.note({"jobs_without_effect"_code});
  std::string work = std::to_string(per_case) + sweep->shard.suffix;
  for (const StudyCase& one : sweep->study.cases) work += one.id;
  session.require_same_work(work);
  std::vector<std::size_t> pending;
  session.on_root([&] { pending = sweep->begin(request.retry); });
  session.require_shared_folder(sweep->store.folder());
  broadcast(pending, 0, session.world());
  WorkQueue queue = sweep->queue_of(pending);
  const Outcome workers =
      work_on_ranks(sweep->farm_of({sweep->study, sweep->store, queue}), session, per_case);
  Answer answer;
  session.on_root([&] { answer = sweep->end(workers); });
  MPI_Bcast(&answer.status, sizeof(answer.status), MPI_BYTE, 0, session.world());
  broadcast(answer.json, 0, session.world());
  broadcast(answer.summary, 0, session.world());
  return answer;
}

}  // namespace

Answer sweep(const SweepRequest& request, const Listener& listener) try {
  if (request.check) return list_cases(request, listener);
  constexpr int max_ranks_per_case = 1'000'000;
  require_count("--jobs", request.jobs, 0, max_sweep_jobs);
  require_count("--ranks-per-case", request.ranks_per_case, 1, max_ranks_per_case);
  if (!launcher() && !mpi_has_started()) return sweep_on_processes(request, listener);
  return in_session(
      request.resources, listener,
      [&](const ParallelSession& session) { return sweep_on_ranks(session, request, listener); },
      Display(request.units));
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
