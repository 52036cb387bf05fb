#include "api/sweep/scheduler.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>

#include "api/parallel/launcher.hpp"
#include "api/parallel/machine.hpp"
#include "api/parallel/session.hpp"
#include "api/parallel/stop_signal.hpp"
#include "api/run/summary.hpp"
#include "api/sweep/conclusion.hpp"
#include "api/sweep/process_pool.hpp"
#include "api/sweep/results_table.hpp"
#include "api/sweep/worker.hpp"
#include "base/io/output_folder.hpp"

namespace finflow {
namespace {

constexpr int max_workers = 1'000'000;

struct Shard {
  int number = 1;
  int count = 1;
  std::string suffix;  // of its lock and its claims; empty for the whole study
};

Shard read_shard(const Arguments& arguments) {
  if (!arguments.has("--shard")) return {};
  const std::string& text = arguments.value("--shard");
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
std::filesystem::path sweep_folder(const Arguments& arguments) {
  const std::filesystem::path file = std::filesystem::absolute(arguments.value("STUDY")).lexically_normal();
  const std::string name = file.parent_path().filename().string() + "-" + file.stem().string();
  return arguments.value_or("--output",
                            file.stem() == "study" ? "out/" + name : default_output_folder(file).string());
}

Study checked_study(const Arguments& arguments, CaseRanks ranks) {
  Study study = load_study(arguments.value("STUDY"), arguments.values("--set"), ranks);
  check_column_names(study);
  return study;
}

// One run of the command on one folder.
struct Sweep {
  Sweep(const Arguments& arguments, CaseRanks ranks)
      : shard(read_shard(arguments)),
        study(checked_study(arguments, ranks)),
        folder(sweep_folder(arguments)),
        store(folder),
        cases(shard_of(study, shard.number, shard.count)) {}

  // Takes the folder and finds the cases that are still to run.
  std::vector<std::size_t> begin(bool retry) {
    using enum OutputFolder::Use;
    lock.emplace(folder, ".lock", shard.suffix.empty() ? alone : shared);
    if (!shard.suffix.empty()) shard_lock.emplace(folder, ".lock" + shard.suffix);
    for (const std::string& skipped : study.skipped)
      fmt::print(stderr, "skipped as impossible: {}\n", skipped);
    std::vector<std::size_t> pending = store.pending(study, cases, retry);
    fmt::print(stderr, "{} cases{}: {} kept from before, {} to run\n", cases.size(),
               shard.suffix.empty() ? "" : " in this shard", cases.size() - pending.size(), pending.size());
    return pending;
  }

  [[nodiscard]] ExitStatus end(const WorkQueue& queue) const {
    queue.close();
    const auto missing = std::ranges::count_if(cases, [&](std::size_t index) {
      return !std::filesystem::exists(store.result_file(study.cases[index]));
    });
    if (missing > 0) {
      fmt::print(stderr, "Stopped with {} of {} cases to go. The same command does the rest.\n", missing,
                 cases.size());
      return ExitStatus::not_converged;
    }
    return shard.suffix.empty() ? conclude_sweep(study, store, folder) : conclude_shard(study, store, cases);
  }

  Shard shard;
  Study study;
  std::filesystem::path folder;
  CaseStore store;
  std::vector<std::size_t> cases;
  std::optional<OutputFolder> lock;
  std::optional<OutputFolder> shard_lock;
};

ExitStatus list_cases(const Arguments& arguments) {
  const Sweep sweep(arguments, {});
  if (launcher_rank().value_or(0) != 0) return ExitStatus::done;
  std::vector<std::size_t> cases = sweep.cases;
  std::ranges::sort(cases);
  double memory = 0;
  for (const std::size_t index : cases) {
    const StudyCase& one = sweep.study.cases[index];
    fmt::print("{}  {:>9.0f} cells  {}\n", one.id, one.cells(), one.label);
    memory = std::max(memory, one.plan.memory_bytes);
  }
  for (const std::string& skipped : sweep.study.skipped) fmt::print("skipped as impossible: {}\n", skipped);
  fmt::print("{} cases; the largest needs about {} of memory.\n", cases.size(), memory_text(memory));
  return ExitStatus::done;
}

// One case a core, as far as the memory allows. Cores that are left over become threads.
std::pair<int, int> processes_and_threads(const Arguments& arguments, const Study& study,
                                          const std::vector<std::size_t>& pending) {
  const std::optional<int> threads = arguments.integer("--threads", 1, 1024);
  double memory = 1;
  for (const std::size_t index : pending) memory = std::max(memory, study.cases[index].plan.memory_bytes);
  const int cores = usable_cores();
  const auto fitting = static_cast<int>(std::clamp<double>(available_memory() / memory, 1, max_workers));
  const int wanted = arguments.integer("--jobs", 1, 4096).value_or(std::max(1, cores / threads.value_or(1)));
  const int processes = std::min({wanted, fitting, static_cast<int>(pending.size())});
  const bool may_spread = !arguments.has("--jobs") && std::getenv("OMP_NUM_THREADS") == nullptr;
  return {processes, threads.value_or(may_spread ? std::max(1, cores / std::max(1, processes)) : 1)};
}

ExitStatus sweep_on_processes(const Arguments& arguments) {
  if (arguments.integer("--ranks-per-case", 1, max_workers).value_or(1) > 1) {
    throw InputError({"--ranks-per-case"}, "needs MPI ranks to share out", "start the sweep with mpirun");
  }
  Sweep sweep(arguments, {});
  WorkQueue queue(sweep.study, sweep.store, sweep.begin(arguments.has("--retry")), sweep.shard.suffix);
  const auto [processes, threads] = processes_and_threads(arguments, sweep.study, queue.pending());
  Arguments for_worker = arguments;
  for_worker.given["--threads"] = {std::to_string(threads)};
  const auto work = [&](const std::string& name) {
    const ParallelSession session(for_worker);
    return static_cast<int>(session.guard([&] {
      work_through(sweep.study, sweep.store, queue, ParallelSession::world(), name);
      return ExitStatus::done;
    }));
  };
  const auto on_crash = [&](const std::string& name, const std::string& cause) {
    const std::optional<std::size_t> index = queue.held_by(name);
    if (!index) {
      fmt::print(stderr, "A worker process died between cases ({}).\n", cause);
      return false;
    }
    sweep.store.save_failure(sweep.study.cases[*index], "its process died (" + cause + ")");
    queue.announce(*index, "failed: its process died (" + cause + ")");
    return true;
  };
  queue.open();
  const auto workers = static_cast<ExitStatus>(run_in_processes(processes, work, on_crash));
  const ExitStatus ending = sweep.end(queue);
  return workers == ExitStatus::done ? ending : workers;
}

// A rank that has run out of cases sleeps, where MPI_Barrier would spin.
void wait_for_all_ranks() {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(ParallelSession::world(), &request);
  constexpr useconds_t pause = 2000;
  for (int arrived = 0; MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && arrived == 0;)
    usleep(pause);
}

void broadcast_indices(std::vector<std::size_t>& indices) {
  int count = static_cast<int>(indices.size());
  MPI_Bcast(&count, 1, MPI_INT, 0, ParallelSession::world());
  indices.resize(count);
  MPI_Bcast(indices.data(), count * static_cast<int>(sizeof(std::size_t)), MPI_BYTE, 0,
            ParallelSession::world());
}

ExitStatus sweep_on_ranks(const ParallelSession& session, const Arguments& arguments) {
  if (arguments.has("--jobs"))
    throw InputError({"--jobs"}, "has no use under mpirun", "see --ranks-per-case");
  const int group_size = arguments.integer("--ranks-per-case", 1, session.ranks()).value_or(1);
  if (session.ranks() % group_size != 0) {
    throw InputError({"--ranks-per-case"},
                     fmt::format("{} does not divide the {} ranks", group_size, session.ranks()));
  }
  std::optional<Sweep> sweep;
  std::vector<std::size_t> pending;
  session.together([&] { sweep.emplace(arguments, CaseRanks{group_size, session.local_ranks()}); });
  session.on_root([&] { pending = sweep->begin(arguments.has("--retry")); });
  broadcast_indices(pending);
  WorkQueue queue(sweep->study, sweep->store, pending, sweep->shard.suffix);
  session.on_root([&] { queue.open(); });

  MPI_Comm group = MPI_COMM_NULL;
  MPI_Comm_split(ParallelSession::world(), session.rank() / group_size, session.rank(), &group);
  work_through(sweep->study, sweep->store, queue, group, std::to_string(session.rank()));
  MPI_Comm_free(&group);
  wait_for_all_ranks();
  ExitStatus status = ExitStatus::done;
  session.on_root([&] { status = sweep->end(queue); });
  return status;
}

}  // namespace

ExitStatus run_sweep(const Arguments& arguments) {
  if (arguments.has("--check")) return list_cases(arguments);
  catch_stop_signals();
  if (!launcher_rank()) return sweep_on_processes(arguments);
  const ParallelSession session(arguments);
  return session.guard([&] { return sweep_on_ranks(session, arguments); });
}

}  // namespace finflow
