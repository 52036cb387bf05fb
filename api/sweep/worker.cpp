#include "api/sweep/worker.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <system_error>

#include "mesh/surface/parameters.hpp"
#include "parallel/machine.hpp"
#include "report/run/result_json.hpp"
#include "report/sweep/progress.hpp"
#include "solver/checkpoint.hpp"

namespace finflow {
namespace {

constexpr long no_case = -1;

// How unlike two cases are: the summed logarithms of their ratios. Infinite if one cannot seed the other.
double case_distance(const ResolvedCase& a, const ResolvedCase& b) {
  const Numerics& first = a.coil.numerics;
  const Numerics& second = b.coil.numerics;
  if (first.method != second.method || first.whole_pitch != second.whole_pitch ||
      first.transient != second.transient)
    return INFINITY;
  constexpr double weight_of_shape = 5;  // a moved wall spoils a guess more than a changed speed
  return std::abs(std::log(a.reynolds / b.reynolds)) +
         weight_of_shape * mesh::shape_distance(a.coil.surface, b.coil.surface);
}

long nearest_seed(const Study& study, const CaseStore& store, std::size_t index) {
  long nearest = no_case;
  double least = 0.8;
  for (std::size_t other = 0; other < study.cases.size(); ++other) {
    const StudyCase& candidate = study.cases[other];
    const double distance = case_distance(study.cases[index].resolved, candidate.resolved);
    if (distance < least && std::filesystem::exists(store.result_file(candidate)) &&
        std::filesystem::exists(store.seed_file(candidate))) {
      nearest = static_cast<long>(other);
      least = distance;
    }
  }
  return nearest;
}

// A seeded case that does not converge is solved again from rest, so a seed can never cost a result.
Result solve_from_seed(const Study& study, const CaseStore& store, const StudyCase& one, long& seed,
                       MPI_Comm group, const Overseer& listener) {
  RunControl control;
  control.grid_study = study.grid_study;
  control.memory_bytes = available_memory() / 2;  // other cases may be growing beside this one
  control.stop_requested = listener.stop_requested;
  control.state_interval_seconds = INFINITY;
  if (study.seed_from_neighbours) control.state_file = store.seed_file(one);
  control.on_save = [](const std::optional<Diagnostic>&) {};  // a seed that cannot be kept costs only time
  if (seed != no_case) {
    RunControl seeded = control;
    seeded.seed_file = store.seed_file(study.cases[seed]);
    try {
      Result result = simulate(one.resolved.coil, group, seeded).result;
      if (result.status == Status::converged || result.status == Status::interrupted) return result;
      seed = no_case;
    } catch (const solver::CheckpointError&) {
      seed = no_case;
    }
  }
  return simulate(one.resolved.coil, group, control).result;
}

std::string outcome_text(const Result& result, double seconds) {
  const std::string figures =
      fmt::format("Nu {:.4g}, f {:.4g}", result.performance.nu, result.performance.f_collar);
  if (result.status == Status::converged) return fmt::format("{} in {:.1f} s", figures, seconds);
  return fmt::format("{} after {:.1f} s", status_name(result.status), seconds);
}

}  // namespace

Outcome work_through(const Study& study, const CaseStore& store, WorkQueue& queue, const Crew& crew) {
  MPI_Comm group = crew.ranks;
  const Overseer& listener = crew.overseer;
  int rank = 0;
  RunCost cost{.threads = omp_get_max_threads()};
  MPI_Comm_rank(group, &rank);
  MPI_Comm_size(group, &cost.ranks);
  Outcome status = Outcome::done;
  // Only the first rank uses the folder. If it threw, the others would wait for it.
  const auto in_folder = [&](const std::function<void()>& step, const std::string& unsaved = "") {
    try {
      if (rank == 0 && status == Outcome::done) step();
    } catch (const std::runtime_error& error) {
      if (!unsaved.empty()) listener.note(unsaved);
      listener.note(std::string("error: ") + error.what());
      status = Outcome::failed;
    }
  };
  while (true) {
    std::array<long, 2> task{no_case, no_case};  // the case and its seed
    in_folder([&] {
      if (const auto claimed = listener.stop_requested() ? std::nullopt : queue.claim(crew.name)) {
        task = {static_cast<long>(*claimed),
                study.seed_from_neighbours ? nearest_seed(study, store, *claimed) : no_case};
      }
    });
    MPI_Bcast(task.data(), task.size(), MPI_LONG, 0, group);
    const long index = task[0];
    long& seed = task[1];
    if (index == no_case) return status;
    const StudyCase& one = study.cases[index];

    const double start = MPI_Wtime();
    Result result;
    try {
      result = solve_from_seed(study, store, one, seed, group, listener);
    } catch (const std::exception& error) {
      // Only these two reach every rank alike; after any other the group is out of step.
      const bool is_shared = dynamic_cast<const InputError*>(&error) != nullptr ||
                             dynamic_cast<const solver::CheckpointError*>(&error) != nullptr;
      if (!is_shared && cost.ranks > 1) throw std::runtime_error(one.label + ": " + error.what());
      in_folder([&] {
        store.save_failure(one, error.what());
        listener.note(case_ended(queue.progress(), one.label, fmt::format("failed: {}", error.what())));
      });
      continue;
    }
    if (result.status == Status::interrupted) return status;
    cost.wall_seconds = MPI_Wtime() - start;
    if (rank != 0) continue;
    nlohmann::ordered_json record = result_json(one.resolved, result, cost);
    record.erase("peak_memory_bytes");  // the process's peak belongs to its largest case, not to this one
    if (seed != no_case) record["seeded_from"] = study.cases[seed].id;
    const std::string outcome = outcome_text(result, cost.wall_seconds);
    const auto keep = [&] {
      if (result.status != Status::converged) std::filesystem::remove(store.seed_file(one));
      store.save(one, record);
      listener.note(case_ended(queue.progress(), one.label, outcome));
    };
    in_folder(keep, fmt::format("[not stored] {}: {}", one.label, outcome));
  }
}

}  // namespace finflow
