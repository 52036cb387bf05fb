#include "api/sweep/worker.hpp"

#include <omp.h>

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <system_error>

#include "parallel/machine.hpp"
#include "report/sweep/progress.hpp"
#include "solver/checkpoint.hpp"

namespace finflow {
namespace {

// A seeded case that does not converge is solved again from rest, so a seed can never cost a result.
// `seed` is null afterwards unless the result comes from it.
Result solve_from_seed(const SweepWork& work, const StudyCase& one, const StudyCase*& seed,
                       const Crew& crew) {
  RunControl control;
  control.grid_study = work.study.grid_study;
  control.memory_bytes = available_memory() / 2;  // other cases may be growing beside this one
  control.stop_requested = crew.overseer.stop_requested;
  control.state_interval_seconds = INFINITY;
  if (work.study.seed_from_neighbours) control.state_file = work.store.seed_file(one);
  control.on_save = [](const std::optional<Diagnostic>&) {};  // a seed that cannot be kept costs only time
  if (seed != nullptr) {
    RunControl seeded = control;
    seeded.seed_file = work.store.seed_file(*seed);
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

}  // namespace

void SweepWork::keep_failure(std::size_t index, const Diagnostic& cause, const NoteTaker& note) const {
  const StudyCase& one = study.cases[index];
  store.save(one, failed_case_json(one.resolved, cause));
  note(case_ended(queue.progress(), one.label, {"ended_in_error"_code, {{"cause", cause}}}));
}

Outcome SweepWork::operator()(const Crew& crew) const {
  constexpr long no_case = -1;
  const NoteTaker& note = crew.overseer.note;
  int rank = 0;
  RunCost cost{.threads = omp_get_max_threads()};
  MPI_Comm_rank(crew.ranks, &rank);
  MPI_Comm_size(crew.ranks, &cost.ranks);
  Outcome outcome = Outcome::done;
  // Only the first rank uses the folder. If it threw, the others would wait for it.
  const auto in_folder = [&](const std::function<void()>& step, const std::optional<Diagnostic>& loss = {}) {
    const auto give_up = [&](const std::exception& error) {
      if (loss) note(*loss);
      note(error_note(diagnostic_of(error)));
      outcome = Outcome::failed;
    };
    try {
      if (rank == 0 && outcome == Outcome::done) step();
    } catch (const Error& error) {
      give_up(error);
    } catch (const std::system_error& error) {
      give_up(error);
    }
  };
  while (true) {
    std::array<long, 2> task{no_case, no_case};  // the case and its seed
    in_folder([&] {
      const auto claimed = crew.overseer.stop_requested() ? std::nullopt : queue.claim(crew.name);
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
    if (const auto failure = attempt([&] { run.result = solve_from_seed(*this, one, seed, crew); })) {
      // Only bad input reaches every rank alike; after any other failure the crew is out of step.
      if (failure->outcome != Outcome::bad_input && cost.ranks > 1)
        throw Error("error_in_case"_code, {{"label", one.label}, {"cause", failure->diagnostic}});
      in_folder([&] { keep_failure(task[0], failure->diagnostic, note); });
      continue;
    }
    if (run.result.status == Status::interrupted) return outcome;
    run.cost.wall_seconds = MPI_Wtime() - start;
    const auto keep = [&] {
      if (run.result.status != Status::converged) std::filesystem::remove(store.seed_file(one));
      store.save(one, solved_case_json(run, seed != nullptr ? seed->id : ""));
      note(case_ended(queue.progress(), one.label, case_outcome(run)));
    };
    in_folder(keep,
              Diagnostic("case_not_stored"_code, {{"label", one.label}, {"outcome", case_outcome(run)}}));
  }
}

}  // namespace finflow
