#include "simulation/simulate.hpp"

#include <cmath>
#include <map>
#include <span>
#include <utility>

#include "simulation/assumptions.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/cost.hpp"
#include "simulation/eddy_grids.hpp"
#include "simulation/eddy_refinement.hpp"
#include "simulation/grid_study.hpp"
#include "simulation/steady_run.hpp"
#include "simulation/transient_run.hpp"

namespace finflow {
namespace {

// The bars are those of an accuracy. As the finest grid's figures are reported, their step to the
// extrapolated ones is added.
GridStudy study_grids(Case coil, ThreeSolves results, Diagnostics& warnings) {
  coil.numerics.transient = results.back().transient;
  const mesh::GridRequest finest = grid_requests(coil, true).back();
  const mesh::Blueprint blueprint = mesh::kind_of(coil.surface).blueprint(coil.surface, finest);
  const double resolution = mesh::resolution_of(blueprint, finest);
  GridStudy study =
      coil.numerics.transient
          ? study_in_time(results, fine_resolution, EddyGrids(coil, 1).floor_on(resolution))
          : steady_study(results, steady_rule(coil, blueprint), resolution / blueprint.resolution_needed);
  for (const auto& [name, member] : {std::pair{"Nu", &GridStudy::nu}, {"f", &GridStudy::f_collar}}) {
    constexpr double notable_step = 0.01;
    GridError& error = study.*member;
    error.uncertainty += std::abs(error.extrapolated - error.values[2]);
    if (error.asymptotic || error.observed_order > 1 ||
        std::abs(error.values[1] / error.values[2] - 1) <= notable_step)
      continue;
    warnings.push_back({"grid_study_unsettled"_code,
                        {{"figure", name}, {"values", std::vector(error.values.begin(), error.values.end())}},
                        {.key = "numerics.resolution"}});
  }
  return study;
}

// What a run that ends early has to show.
Diagnostics finished_grids(const Case& coil, const std::vector<Result>& results) {
  Diagnostics found;
  for (const Result& solved : results) {
    const Performance& figures = solved.performance;
    const double periods = static_cast<double>(figures.row_nu.size()) / coil.surface.rows;
    if (solved.status != Status::converged || (periods != 1 && !coil.surface.periodic)) continue;
    found.push_back({"finished_grid"_code,
                     {{"cells", mesh::Box{{}, solved.grid}.cells()},
                      {"in_time", solved.time_average.has_value()},
                      {"nu", figures.nu},
                      {"f_collar", figures.f_collar},
                      {"dp_total", figures.dp_total / periods, Shown::air_pressure_drop}}});
  }
  return found;
}

// Solves one grid after another. Each starts from the last solve that had the same domain.
class Solves {
 public:
  Solves(const Case& coil, MPI_Comm ranks, const RunControl& control)
      : journal(coil, ranks, control), ranks_(ranks), control_(control) {}

  // `last` says that no other follows.
  Result solve(const Case& on_grid, const mesh::GridRequest& request, bool last) {
    on_grid_ = on_grid;
    latest_ = &by_domain_[{request.for_eddies, on_grid.numerics.transient, on_grid.surface.periodic,
                           on_grid.numerics.whole_pitch}];
    if (const std::optional<Result> finished = journal.recall(on_grid, request, last))
      return results.emplace_back(*finished);

    // After a solve in time, the run comes back only to a steady answer.
    for (auto& [domain, solved] : by_domain_) {
      const bool may_be_answer = !domain.for_eddies && solved.result.status == Status::converged;
      if (&solved == latest_ || (on_grid.numerics.transient && !may_be_answer)) solved.keep_only_fields();
    }
    auto& [result, model, fields] = *latest_;
    model = make_model(on_grid, request, ranks_);
    const bool is_guessed = !journal.start(*model, last) && fields;
    if (is_guessed) model->start_from(*fields);
    fields.reset();
    result = on_grid.numerics.transient
                 ? follow_in_time(on_grid, *model, journal, is_guessed ? &result : nullptr, fields)
                 : solve_steady(on_grid, *model, journal);
    journal.finish(*model, result);
    return results.emplace_back(result);
  }

  // Those of the last solve, which also makes its frames.
  void take_fields(Simulation& simulation) {
    auto& [result, model, instant] = *latest_;
    if (result.grid != results.back().grid)
      *latest_ = {.model = control_.snapshot || control_.local_data ? journal.recalled_model() : nullptr};
    if (!model) return;
    if (control_.snapshot) simulation.snapshot = take_snapshot(on_grid_, *model);
    if (const Result& reported = simulation.result; control_.local_data && has_answer(reported.status)) {
      const Performance& solved = results.back().performance;
      simulation.local = gather_local_data(on_grid_, *model, solved,
                                           reported.simulated_rows ? solved : reported.performance);
    }
    if (!instant) return;
    model->start_from(*instant);
    instant.reset();
    make_frames(on_grid_, *model, result, control_);
    if (control_.snapshot) simulation.instant = take_snapshot(on_grid_, *model);
  }

  Journal journal;
  std::vector<Result> results;

 private:
  struct Domain {
    bool for_eddies;
    bool in_time;
    bool periodic;
    bool whole_pitch;
    auto operator<=>(const Domain&) const = default;  // NOLINT(modernize-use-nullptr): it sees a hidden 0
  };

  // A run may come back to a solve that it has made, after others in another domain.
  struct Solved {
    Result result{};
    std::unique_ptr<solver::Model> model{};
    std::optional<solver::FirstGuess> instant{};  // the last fields, if the model holds means in time

    void keep_only_fields() {
      if (model && !result.transient && result.status == Status::converged) instant = model->as_guess();
      model.reset();
    }
  };

  MPI_Comm ranks_;
  const RunControl& control_;
  std::map<Domain, Solved> by_domain_;
  Case on_grid_{};  // of the last solve
  Solved* latest_ = nullptr;
};

// The case's own grid, or the three of a grid study. With no accuracy to judge eddies by, a case that chooses
// its time model follows all that its flow may have.
Result solve_given_grids(Case coil, bool grid_study, Solves& solves, const GridSolver& solver) {
  Numerics& numerics = coil.numerics;
  if (numerics.transient) {
    const double seconds = seconds_on_grid(coil, plan_grids(coil, grid_study, solver.ranks));
    if (seconds > notable_seconds) solver.tell(cost_in_time(coil, seconds));
  }
  const std::vector<mesh::GridRequest> requests = grid_requests(coil, grid_study);
  for (const mesh::GridRequest& request : requests) {
    const Result result =
        solves.solve(coil, grid_study ? request : solves.journal.on_older_grid(request),
                     &request == &requests.back() && (numerics.transient || !numerics.chooses_time));
    if (numerics.chooses_time && !numerics.transient && may_shed_eddies(result)) {
      numerics.transient = true;
      return solve_given_grids(coil, grid_study, solves, solver);
    }
    if (result.status != Status::converged) break;
  }
  return solves.results.back();
}

}  // namespace

Simulation simulate(const Case& coil, MPI_Comm ranks, const RunControl& control) {
  GridSolver solver{.solve = {}, .memory_bytes = control.memory_bytes};
  MPI_Comm_size(ranks, &solver.ranks);
  if (control.on_news) solver.tell = control.on_news;
  const Plan plan = plan_simulation(coil, control.grid_study, solver.ranks);
  Solves solves(coil, ranks, control);
  const std::vector<Result>& results = solves.results;

  Simulation simulation;
  Result& result = simulation.result;
  Case chosen = transient_if_turbulent(coil);
  if (chosen.numerics.transient && !coil.numerics.transient)
    solver.tell(Diagnostic("turbulent_between_fins"_code));
  if (coil.numerics.accuracy) {
    MPI_Allreduce(MPI_IN_PLACE, &solver.memory_bytes, 1, MPI_DOUBLE, MPI_MIN, ranks);
    solver.solve = [&](const Case& on_grid, const mesh::GridRequest& request) {
      return solves.solve(on_grid, request, false);
    };
    result = refine_to_accuracy(chosen, solver);
  } else {
    result = solve_given_grids(chosen, control.grid_study, solves, solver);
  }

  // A run that has turned to time steps has a wider box than it planned.
  const bool has_turned = result.transient && !std::exchange(chosen.numerics.transient, true);
  result.periodic = (has_turned ? plan_simulation(chosen, false, solver.ranks) : plan).periodic;
  result.warnings.insert(result.warnings.begin(), plan.warnings.begin(), plan.warnings.end());
  if (control.grid_study && result.status == Status::converged) {
    result.grid_study = study_grids(coil, std::span(results).last<3>(), result.warnings);
  } else if (control.grid_study) {
    result.warnings.push_back(
        {"grid_study_ended_early"_code,
         {{"grid", std::ranges::count(results, result.transient, &Result::transient)}}});
  }
  if (has_answer(result.status))
    std::ranges::copy(warnings_of_result(coil, result), std::back_inserter(result.warnings));
  if (coil.numerics.frames > 0 && result.status == Status::converged && !result.transient)
    solver.tell(Diagnostic("no_frames_of_steady_flow"_code));
  if (result.status != Status::converged) add_new(result.warnings, finished_grids(coil, results));
  result.iterations = solves.journal.iterations();
  result.history = solves.journal.history();
  result.solve_seconds = solves.journal.seconds();
  MPI_Bcast(&result.solve_seconds, 1, MPI_DOUBLE, 0, ranks);
  if (result.status != Status::diverged) solves.take_fields(simulation);
  return simulation;
}

}  // namespace finflow
