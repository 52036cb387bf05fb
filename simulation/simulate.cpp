#include "simulation/simulate.hpp"

#include <cmath>

#include "postproc/performance/grid_error.hpp"
#include "simulation/assumptions.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/refinement.hpp"
#include "simulation/steady_run.hpp"
#include "simulation/transient_run.hpp"

namespace finflow {
namespace {

GridStudy study_grids(const Case& coil, const std::vector<Result>& results, Diagnostics& warnings) {
  GridStudy study;
  std::array<double, 3> widths{};
  for (std::size_t grid = 0; grid < widths.size(); ++grid) {
    study.cells[grid] = mesh::Box{{}, results[grid].grid}.cells();
    widths[grid] = 1 / std::cbrt(static_cast<double>(study.cells[grid]));
  }
  const auto estimate = [&](const char* name, double Performance::*figure) {
    const GridError error = estimate_grid_error(
        {results[0].performance.*figure, results[1].performance.*figure, results[2].performance.*figure},
        widths, coil.numerics.method == Method::paper ? 1 : 2);
    const double last_step = std::abs(error.values[2] - error.values[1]);
    constexpr double notable_step = 0.01;
    constexpr double notable_bar = 0.02;  // the summary marks any widened bar
    if (!error.observed_order && last_step > notable_step * error.values[2]) {
      warnings.push_back(
          {"grid_study_unsettled"_code,
           {{"figure", name}, {"values", std::vector(error.values.begin(), error.values.end())}},
           {.key = "numerics.resolution"}});
    } else if (!error.asymptotic && error.uncertainty > notable_bar * error.values[2]) {
      warnings.push_back({"grid_study_not_asymptotic"_code,
                          {{"figure", name},
                           {"has_order", error.observed_order.has_value()},
                           {"order", error.observed_order}},
                          {.key = "numerics.resolution"}});
    }
    return error;
  };
  study.nu = estimate("Nu", &Performance::nu);
  study.f_collar = estimate("f", &Performance::f_collar);
  return study;
}

// What a run that ends early has to show.
Diagnostics finished_grids(const std::vector<Result>& results) {
  Diagnostics found;
  for (const Result& solved : results) {
    if (solved.status != Status::converged) continue;
    const Performance& figures = solved.performance;
    found.push_back({"finished_grid"_code,
                     {{"cells", mesh::Box{{}, solved.grid}.cells()},
                      {"in_time", solved.time_average.has_value()},
                      {"nu", figures.nu},
                      {"f_collar", figures.f_collar},
                      {"dp_total", figures.dp_total, Shown::air_pressure_drop}}});
  }
  return found;
}

}  // namespace

Simulation simulate(const Case& coil, MPI_Comm ranks, const RunControl& control) {
  int rank_count = 0;
  MPI_Comm_size(ranks, &rank_count);
  const Plan plan = plan_simulation(coil, control.grid_study, rank_count);
  Journal journal(coil, ranks, control);

  std::unique_ptr<solver::Model> model;
  std::vector<Result> results;
  Simulation simulation;
  const auto solve = [&](const Case& on_grid, const mesh::GridRequest& request, bool last) {
    if (const std::optional<Result> finished = journal.recall(on_grid, request, last)) {
      model.reset();
      return results.emplace_back(*finished);
    }
    std::unique_ptr<solver::Model> next = make_model(on_grid, request, ranks);
    if (!journal.start(*next, last) && model && results.back().status == Status::converged)
      next->start_from(*model);
    model = std::move(next);
    results.push_back(on_grid.numerics.transient ? follow_in_time(on_grid, *model, journal, control,
                                                                  last ? &simulation.instant : nullptr)
                                                 : solve_steady(on_grid, *model, journal));
    journal.finish(*model, results.back());
    return results.back();
  };
  if (coil.numerics.accuracy) {
    double memory = control.memory_bytes;
    MPI_Allreduce(MPI_IN_PLACE, &memory, 1, MPI_DOUBLE, MPI_MIN, ranks);
    simulation.result = refine_to_accuracy(coil, rank_count, memory,
                                           [&](const Case& on_grid, const mesh::GridRequest& request) {
                                             return solve(on_grid, request, false);
                                           });
  } else {
    const std::vector<mesh::GridRequest> requests = grid_requests(coil, control.grid_study);
    for (const mesh::GridRequest& request : requests) {
      simulation.result = solve(coil, request, &request == &requests.back());
      if (simulation.result.status != Status::converged) break;
    }
  }

  Result& result = simulation.result;
  result.periodic = plan.periodic;
  result.warnings.insert(result.warnings.begin(), plan.warnings.begin(), plan.warnings.end());
  if (result.status == Status::converged || result.status == Status::unsteady)
    std::ranges::copy(warnings_of_result(coil, result.performance), std::back_inserter(result.warnings));
  if (control.grid_study && result.status == Status::converged) {
    result.grid_study = study_grids(coil, results, result.warnings);
  } else if (control.grid_study) {
    result.warnings.push_back({"grid_study_ended_early"_code, {{"grid", results.size()}}});
  }
  if (result.status != Status::converged) add_new(result.warnings, finished_grids(results));
  result.iterations = journal.iterations();
  result.history = journal.history();
  result.solve_seconds = journal.seconds();
  MPI_Bcast(&result.solve_seconds, 1, MPI_DOUBLE, 0, ranks);
  if (result.status == Status::diverged || !control.snapshot) return simulation;
  if (!model) model = journal.recalled_model();
  if (model) simulation.snapshot = take_snapshot(coil, *model);
  return simulation;
}

}  // namespace finflow
