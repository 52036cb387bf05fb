// sweep: solves the missing cases, on child processes or on groups of MPI ranks.
#include "api/sweep.hpp"

#include <omp.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "api/request.hpp"
#include "api/run.hpp"
#include "base/io/output_folder.hpp"
#include "input/study/case_store.hpp"
#include "parallel/farm.hpp"
#include "parallel/machine.hpp"
#include "report/sweep/sweep_results.hpp"
#include "solver/checkpoint.hpp"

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
  Sweep(const SweepRequest& request, const Listener& listener, const StudyMaker& make, int ranks = 1,
        int local_ranks = 1)
      : voice{listener, Display(request.units)},
        shard(Shard::read(request.shard)),
        study(make([=](const Document& document, const Case& coil, bool grid_study) {
          return checked_plan(document, coil, grid_study, ranks, local_ranks);
        })),
        folder(sweep_folder(request)),
        store(folder),
        cases(shard.cases_of(study)) {}

  // Takes the folder and finds the cases that are still to run.
  std::vector<std::size_t> begin(bool retry) {
    using enum OutputFolder::Use;
    lock.emplace(folder, ".lock", shard.is_whole_study() ? alone : shared);
    if (!shard.is_whole_study()) shard_lock.emplace(folder, ".lock" + shard.suffix);
    for (const Diagnostic& skipped : study.skipped) voice.note({"case_skipped"_code, {{"cause", skipped}}});
    Diagnostics idle;
    for (const StudyCase& one : study.cases) add_new(idle, one.resolved.idle_keys);
    for (const Diagnostic& note : idle) voice(Severity::note, note);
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

  [[nodiscard]] Farm farm_for(const std::vector<std::size_t>& pending) {
    std::vector<Job> jobs;
    for (const std::size_t index : pending) {
      const StudyCase& one = study.cases[index];
      jobs.push_back({index, store.result_file(one), one.cells(), one.plan.memory_bytes});
    }
    return {queue.emplace(store.folder() / (".claims" + shard.suffix), jobs),
            [this](const Crew& crew) { return work(crew); },
            {voice, voice.listener.stop_requested},
            [this](const QueueProgress& now) {
              voice.listener.sweep_progress({now.jobs, now.done, now.running, now.seconds, now.seconds_left});
            }};
  }

  // A seeded case that does not converge is solved again from rest, so a seed can never cost a result.
  // `seed` is null afterwards unless the result comes from it.
  [[nodiscard]] Result solve_from_seed(const StudyCase& one, const StudyCase*& seed, const Crew& crew) const {
    RunControl control;
    control.grid_study = study.grid_study;
    control.memory_bytes = available_memory() / 2;  // other cases may be growing beside this one
    control.stop_requested = crew.overseer.stop_requested;
    control.state_interval_seconds = INFINITY;
    if (study.seed_from_neighbours) control.state_file = store.seed_file(one);
    control.on_save = [](const std::optional<Diagnostic>&) {};  // a seed that cannot be kept costs only time
    int rank = 0;
    MPI_Comm_rank(crew.ranks, &rank);
    control.on_note = [&](const Diagnostic& warning) {
      if (rank == 0)
        crew.overseer.note(Severity::warning,
                           {"warning_in_case"_code, {{"label", one.label}, {"cause", warning}}});
    };
    control.on_news = [&](const Diagnostic& news) {
      if (rank == 0)
        crew.overseer.note(Severity::note, {"news_of_case"_code, {{"label", one.label}, {"news", news}}});
    };
    if (seed != nullptr) {
      RunControl seeded = control;
      seeded.seed_file = store.seed_file(*seed);
      try {
        Result result = simulate(one.resolved.coil, crew.ranks, seeded).result;
        if (result.status == Status::converged || result.status == Status::interrupted) return result;
        seed = nullptr;
      } catch (const solver::CheckpointError&) {
        seed = nullptr;
      }
    }
    return simulate(one.resolved.coil, crew.ranks, control).result;
  }

  void keep_failure(std::size_t index, const Diagnostic& cause, const NoteTaker& note) {
    const StudyCase& one = study.cases[index];
    store.save(one, failed_case_json(one.resolved, cause));
    note(Severity::plain,
         case_ended(queue.value().progress(), one.label, {"ended_in_error"_code, {{"cause", cause}}}));
  }

  // Collective over the crew. Solves and stores one case after another, until none is left or a stop is asked
  // for. A case that throws is stored as failed. Trouble with the folder ends the work of this crew alone:
  // its first rank then notes the error, and gives `failed`.
  Outcome work(const Crew& crew) {
    constexpr long no_case = -1;
    const NoteTaker& note = crew.overseer.note;
    int rank = 0;
    RunCost cost{.threads = omp_get_max_threads()};
    MPI_Comm_rank(crew.ranks, &rank);
    MPI_Comm_size(crew.ranks, &cost.ranks);
    Outcome outcome = Outcome::done;
    // Only the first rank uses the folder. If it threw, the others would wait for it.
    const auto in_folder = [&](const std::function<void()>& step,
                               const std::optional<Diagnostic>& loss = {}) {
      if (rank != 0 || outcome != Outcome::done) return;
      if (const auto failure = attempt(step)) {
        if (loss) note(Severity::plain, *loss);
        note(Severity::error, failure->diagnostic);
        outcome = Outcome::failed;
      }
    };
    while (true) {
      std::array<long, 2> task{no_case, no_case};  // the case and its seed
      in_folder([&] {
        const auto claimed = crew.overseer.stop_requested() ? std::nullopt : queue.value().claim(crew.name);
        if (!claimed) return;
        const auto nearest =
            study.seed_from_neighbours ? store.nearest_seed(study, study.cases[*claimed]) : std::nullopt;
        task = {static_cast<long>(*claimed), nearest ? static_cast<long>(*nearest) : no_case};
      });
      MPI_Bcast(task.data(), task.size(), MPI_LONG, 0, crew.ranks);
      if (task[0] == no_case) return outcome;
      const StudyCase& one = study.cases[task[0]];
      const StudyCase* seed = task[1] == no_case ? nullptr : &study.cases[task[1]];

      const double start = MPI_Wtime();
      SolvedCase run{one.resolved, {}, cost};
      if (const auto failure = attempt([&] { run.result = solve_from_seed(one, seed, crew); })) {
        // Only bad input reaches every rank alike; after any other failure the crew is out of step.
        if (failure->outcome != Outcome::bad_input && cost.ranks > 1)
          throw Error("error_in_case"_code, {{"label", one.label}, {"cause", failure->diagnostic}});
        in_folder([&] { keep_failure(task[0], failure->diagnostic, note); });
        continue;
      }
      if (run.result.status == Status::interrupted) return outcome;
      run.result.advice = advice_without_restart(run.result.advice);
      run.cost.wall_seconds = MPI_Wtime() - start;
      const auto keep = [&] {
        if (run.result.status != Status::converged) std::filesystem::remove(store.seed_file(one));
        store.save(one, solved_case_json(run, seed != nullptr ? seed->id : ""));
        note(Severity::plain, case_ended(queue.value().progress(), one.label, case_outcome(run)));
      };
      in_folder(keep,
                Diagnostic("case_not_stored"_code, {{"label", one.label}, {"outcome", case_outcome(run)}}));
    }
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
  std::optional<WorkQueue> queue;
};

StudyMaker study_of_file(const SweepRequest& request) {
  return [&request](const CasePlanner& planner) {
    Study study = load_study(file_of(request.input), planner);
    check_column_names(study);
    return study;
  };
}

// What the first rank makes of the store, once the workers have ended.
using SweepEnd = std::function<Answer(const Sweep&, Outcome)>;

Answer list_cases(const SweepRequest& request, const Listener& listener) {
  Sweep sweep(request, listener, study_of_file(request));
  std::ranges::sort(sweep.cases);
  return deliver(listener, answer_of(study_page(sweep.study, sweep.cases, sweep.voice.display),
                                     study_json(sweep.study, sweep.cases)));
}

Answer sweep_on_processes(const SweepRequest& request, const Listener& listener, const StudyMaker& make,
                          const SweepEnd& end) {
  const SessionResources resources = session_resources(request.resources);
  if (request.ranks_per_case > 1) throw InputError({"--ranks-per-case"}, "ranks_per_case_without_mpi"_code);
  Sweep sweep(request, listener, make);
  const Farm farm = sweep.farm_for(sweep.begin(request.retry));
  const auto on_crash = [&](std::size_t index, const Diagnostic& cause) {
    sweep.keep_failure(index, cause, farm.overseer.note);
  };
  return end(sweep, work_on_processes(farm, request.jobs, resources, on_crash));
}

Answer sweep_on_ranks(const ParallelSession& session, const SweepRequest& request, const Listener& listener,
                      const StudyMaker& make, const SweepEnd& end) {
  const int per_case = request.ranks_per_case;
  if (request.jobs > 0 && launcher()) throw InputError({"--jobs"}, "jobs_under_launcher"_code);
  if (session.ranks() % per_case != 0) {
    throw InputError({"--ranks-per-case"}, "ranks_not_divisible"_code,
                     {{"per_case", per_case}, {"ranks", session.ranks()}});
  }
  std::optional<Sweep> sweep;
  session.together([&] { sweep.emplace(request, listener, make, per_case, session.local_ranks()); });
  if (request.jobs > 1 && session.is_root()) sweep->voice(Severity::note, {"jobs_without_effect"_code});
  std::string work = std::to_string(per_case) + sweep->shard.suffix;
  for (const StudyCase& one : sweep->study.cases) work += one.id;
  session.require_same_work(work);
  std::vector<std::size_t> pending;
  session.on_root([&] { pending = sweep->begin(request.retry); });
  session.require_shared_folder(sweep->store.folder());
  broadcast(pending, 0, session.world());
  const Outcome workers = work_on_ranks(sweep->farm_for(pending), session, per_case);
  Answer answer;
  session.on_root([&] { answer = end(*sweep, workers); });
  MPI_Bcast(&answer.status, sizeof(answer.status), MPI_BYTE, 0, session.world());
  broadcast(answer.json, 0, session.world());
  broadcast(answer.summary, 0, session.world());
  return answer;
}

Answer sweep_with(const ParallelSession* session, const SweepRequest& request, const Listener& listener,
                  const StudyMaker& make, const SweepEnd& end) {
  return session != nullptr ? sweep_on_ranks(*session, request, listener, make, end)
                            : sweep_on_processes(request, listener, make, end);
}

}  // namespace

Answer on_ranks_or_processes(const SweepRequest& request, const Listener& listener,
                             const std::function<Answer(const ParallelSession*)>& body) {
  require_count("--jobs", request.jobs, 0, max_sweep_jobs);
  require_count("--ranks-per-case", request.ranks_per_case, 1, max_ranks_per_case);
  if (!launcher() && !mpi_has_started()) return body(nullptr);
  return in_session(
      request.resources, listener, [&](const ParallelSession& session) { return body(&session); },
      Display(request.units));
}

void fill_store(const ParallelSession* session, const SweepRequest& request, const Listener& listener,
                const StudyMaker& make) {
  sweep_with(session, request, listener, make, [](const Sweep&, Outcome) { return Answer(); });
}

Answer sweep(const SweepRequest& request, const Listener& listener) try {
  if (request.check) return list_cases(request, listener);
  return on_ranks_or_processes(request, listener, [&](const ParallelSession* session) {
    return sweep_with(session, request, listener, study_of_file(request), &Sweep::end);
  });
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
