// sweep: solves the missing cases, on child processes or on groups of MPI ranks.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "api/request.hpp"
#include "api/session.hpp"
#include "api/sweep/conclusion.hpp"
#include "api/sweep/worker.hpp"
#include "base/io/output_folder.hpp"
#include "parallel/launcher.hpp"
#include "parallel/machine.hpp"
#include "parallel/process_pool.hpp"
#include "report/run/summary.hpp"
#include "report/sweep/progress.hpp"
#include "report/sweep/results_table.hpp"
#include "report/text/text.hpp"

namespace finflow {
namespace {

constexpr int max_workers = 1'000'000;

struct Shard {
  int number = 1;
  int count = 1;
  std::string suffix;  // of its lock and its claims; empty for the whole study
};

Shard read_shard(const std::string& text) {
  if (text.empty()) return {};
  const char* const end = text.data() + text.size();
  Shard shard{-1, 0, ""};
  const char* slash = std::from_chars(text.data(), end, shard.number).ptr;
  const bool is_whole =
      slash != end && *slash == '/' && std::from_chars(slash + 1, end, shard.count).ptr == end;
  if (!is_whole || shard.count < 1 || shard.count > max_workers || shard.number < 0 ||
      shard.number > shard.count) {
    throw InputError({"--shard"}, fmt::format("\"{}\" is not I/N with I from 1 to N", text),
                     "write it as in 3/8");
  }
  if (shard.number == 0) shard.number = shard.count;  // arrays that count from 0 cover the study too
  shard.suffix = fmt::format("-{}-of-{}", shard.number, shard.count);
  return shard;
}

// Studies are mostly called study.toml, so their folder names them.
std::filesystem::path sweep_folder(const SweepRequest& request) {
  if (!request.output.empty()) return request.output;
  const std::filesystem::path file = std::filesystem::absolute(name_of(request.input)).lexically_normal();
  const std::string name = file.parent_path().filename().string() + "-" + file.stem().string();
  return file.stem() == "study" ? "out/" + name : default_output_folder(file).string();
}

Study checked_study(const Input& input, CaseRanks ranks) {
  Study study = load_study(input, ranks);
  check_column_names(study);
  return study;
}

// One run of the command on one folder.
struct Sweep {
  Sweep(const SweepRequest& request, CaseRanks ranks)
      : display(request.units),
        shard(read_shard(request.shard)),
        study(checked_study(request.input, ranks)),
        folder(sweep_folder(request)),
        store(folder),
        cases(shard_of(study, shard.number, shard.count)) {}

  // Takes the folder and finds the cases that are still to run.
  std::vector<std::size_t> begin(bool retry, const Listener& listener) {
    using enum OutputFolder::Use;
    lock.emplace(folder, ".lock", shard.suffix.empty() ? alone : shared);
    if (!shard.suffix.empty()) shard_lock.emplace(folder, ".lock" + shard.suffix);
    for (const std::string& skipped : study.skipped) listener.note("skipped as impossible: " + skipped);
    std::vector<std::size_t> pending = store.pending(study, cases, retry);
    listener.note(fmt::format("{} cases{}: {} kept from before, {} to run", cases.size(),
                              shard.suffix.empty() ? "" : " in this shard", cases.size() - pending.size(),
                              pending.size()));
    if (const std::size_t outdated = store.outdated(study, pending); outdated > 0) {
      listener.note(
          fmt::format("{} stored cases are solved again: versions up to 0.2.0 took face_velocity at the mean "
                      "density, and not at the inlet's",
                      outdated));
    }
    return pending;
  }

  [[nodiscard]] Answer end(ExitStatus workers, const Listener& listener) const {
    return conclude_sweep(study, store, cases, shard.suffix.empty(), workers, display, listener);
  }

  Display display;
  Shard shard;
  Study study;
  std::filesystem::path folder;
  CaseStore store;
  std::vector<std::size_t> cases;
  std::optional<OutputFolder> lock;
  std::optional<OutputFolder> shard_lock;
};

Answer list_cases(const SweepRequest& request) {
  Sweep sweep(request, {});
  std::ranges::sort(sweep.cases);
  auto entries = nlohmann::ordered_json::array();
  std::string summary;
  double memory = 0;
  for (const std::size_t index : sweep.cases) {
    const StudyCase& one = sweep.study.cases[index];
    entries.push_back({{"id", one.id},
                       {"label", one.label},
                       {"series", one.series},
                       {"cells", std::llround(one.cells())},
                       {"memory_bytes", one.plan.memory_bytes}});
    summary += fmt::format("{}  {:>9.0f} cells  {}\n", one.id, one.cells(), one.label);
    memory = std::max(memory, one.plan.memory_bytes);
  }
  for (const std::string& skipped : sweep.study.skipped)
    summary += "skipped as impossible: " + skipped + "\n";
  summary +=
      fmt::format("{} cases; the largest needs about {} of memory.\n", entries.size(), memory_text(memory));
  return {
      .json = json_text(
          {{"format_version", result_format_version}, {"cases", entries}, {"skipped", sweep.study.skipped}}),
      .summary = summary};
}

WorkQueue queue_of(const Sweep& sweep, const std::vector<std::size_t>& pending) {
  std::vector<Job> jobs;
  for (const std::size_t index : pending) {
    const StudyCase& one = sweep.study.cases[index];
    jobs.push_back({index, sweep.store.result_file(one), one.cells(), one.plan.memory_bytes});
  }
  return {sweep.store.folder() / (".claims" + sweep.shard.suffix), jobs};
}

Farm farm_of(const Sweep& sweep, WorkQueue& queue, const Listener& listener) {
  return {queue,
          [&](const Crew& crew) { return work_through(sweep.study, sweep.store, queue, crew); },
          {[&](const Diagnostic& note) { listener.note(sentence(note)); }, listener.stop_requested},
          [&](const QueueProgress& now) {
            listener.sweep_progress({now.jobs, now.done, now.running, now.seconds, now.seconds_left});
          }};
}

Answer sweep_on_processes(const SweepRequest& request, const Listener& listener) {
  if (request.ranks_per_case > 1) {
    throw InputError({"--ranks-per-case"}, "needs MPI ranks to share out", "start the sweep with mpirun");
  }
  Sweep sweep(request, {});
  WorkQueue queue = queue_of(sweep, sweep.begin(request.retry, listener));
  const auto on_crash = [&](std::size_t index, const Diagnostic& cause) {
    sweep.store.save_failure(sweep.study.cases[index], cause);
    listener.note(case_ended(queue.progress(), sweep.study.cases[index].label, "failed: " + sentence(cause)));
  };
  const Outcome outcome = work_on_processes(farm_of(sweep, queue, listener), request.jobs,
                                            session_resources(request.resources), on_crash);
  return sweep.end(static_cast<ExitStatus>(outcome), listener);
}

Answer sweep_on_ranks(const ParallelSession& session, const SweepRequest& request, const Listener& listener) {
  if (request.jobs > 0 && launcher())
    throw InputError({"--jobs"}, "has no use under mpirun", "see --ranks-per-case");
  if (request.jobs > 1 && session.is_root())
    listener.note("note: --jobs has no effect in a process that runs MPI");
  const int group_size = request.ranks_per_case;
  if (session.ranks() % group_size != 0) {
    throw InputError({"--ranks-per-case"},
                     fmt::format("{} does not divide the {} ranks", group_size, session.ranks()));
  }
  std::optional<Sweep> sweep;
  std::vector<std::size_t> pending;
  session.together([&] { sweep.emplace(request, CaseRanks{group_size, session.local_ranks()}); });
  std::string work = fmt::format("{} {}", group_size, sweep->shard.suffix);
  for (const StudyCase& one : sweep->study.cases) work += one.id;
  session.require_same_work(work);
  session.on_root([&] { pending = sweep->begin(request.retry, listener); });
  session.require_shared_folder(sweep->store.folder());
  broadcast(pending, 0, session.world());
  WorkQueue queue = queue_of(*sweep, pending);
  const auto workers =
      static_cast<ExitStatus>(work_on_ranks(farm_of(*sweep, queue, listener), session, group_size));
  Answer answer;
  session.on_root([&] { answer = sweep->end(workers, listener); });
  MPI_Bcast(&answer.status, sizeof(answer.status), MPI_BYTE, 0, session.world());
  broadcast(answer.json, 0, session.world());
  broadcast(answer.summary, 0, session.world());
  return answer;
}

}  // namespace

Answer sweep(const SweepRequest& request, const Listener& listener) {
  if (request.check) return deliver(listener, list_cases(request));
  require_count("--threads", request.resources.threads, 0, max_threads_per_rank);
  require_count("--jobs", request.jobs, 0, max_sweep_jobs);
  require_count("--ranks-per-case", request.ranks_per_case, 1, max_workers);
  if (!launcher() && !mpi_has_started()) return sweep_on_processes(request, listener);
  return in_session(request.resources, listener, [&](const ParallelSession& session) {
    return sweep_on_ranks(session, request, listener);
  });
}

}  // namespace finflow
