#include "simulation/eddy_refinement.hpp"

#include <cmath>
#include <span>
#include <utility>

#include "postproc/performance/performance.hpp"
#include "simulation/assumptions.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/cost.hpp"
#include "simulation/eddy_grids.hpp"
#include "simulation/grid_study.hpp"

namespace finflow {
namespace {

// A coarse grid damps eddies, and then gives means that look settled. The sign is a mean flow that is far
// from calm, and yet hardly moves.
bool may_be_damped(const Result& in_time) {
  constexpr double may_oscillate = 10;
  constexpr double far_from_calm = 15;
  constexpr double unrest_of_shedding = 0.1;
  const double unrest = average_of(in_time).unrest;
  return unrest < unrest_of_shedding && in_time.eddy_reynolds > (unrest == 0 ? may_oscillate : far_from_calm);
}

double gain_in_doubt(const EddyGrids& grids, int level, double entry_unrest, double deep_unrest) {
  return grids.resolves_rest(level) ? 0 : gain_by_turbulence(grids.at(level), entry_unrest, deep_unrest);
}

// The grids that would settle it cost tens of times as much, so the bar takes it in instead.
void allow_for_turbulence(const Case& coil, double gain, Result& result) {
  if (gain == 0 || !result.grid_study) return;
  constexpr double share_in_friction = 0.25;
  const auto widen = [](GridError& error, double share) {
    error.uncertainty = std::hypot(error.uncertainty, share * error.extrapolated);
  };
  widen(result.grid_study->nu, gain);
  widen(result.grid_study->f_collar, share_in_friction * gain);
  if (wider_bar(*result.grid_study) <= coil.numerics.accuracy.value_or(0)) return;
  result.accuracy_missed = true;
  result.warnings.push_back(turbulence_in_doubt(coil, gain));
}

// Whether the user has stopped it, or it has failed, so that no finer grid is to be tried.
bool ends_the_run(const Case& coil, const Result& result) {
  return !has_answer(result.status) || (result.status == Status::unsteady && coil.numerics.max_steps);
}

Result solve_part(Case part, const GridSolver& solver) {
  Result result = solver.solve(part, grid_requests(part, false).front());
  if (result.status != Status::diverged) return result;
  part.numerics.courant_number /= 2;
  return solver.solve(part, grid_requests(part, false).front());
}

// The means of the whole coil on one level, given those of its first part.
Result complete_level(const EddyGrids& grids, int level, Result cell, const GridSolver& solver) {
  const std::vector<Case> parts = grids.parts(level);
  const Case coil = grids.at(level);
  if (parts.size() == 1) {
    if (parts.front().surface.rows == coil.surface.rows) return cell;
    cell.simulated_rows = parts.front().surface.rows;
    if (has_answer(cell.status)) cell.performance = one_period_performance(coil, cell.performance);
    return cell;
  }
  if (ends_the_run(parts.front(), cell)) {
    // One period's figures must not pass for the coil's.
    cell.status = has_answer(cell.status) ? Status::not_converged : cell.status;
    return cell;
  }
  Result deep = solve_part(parts.back(), solver);
  deep.simulated_rows = parts.back().surface.rows;
  if (!has_answer(deep.status) || !deep.time_average) return deep;
  deep.performance = deepened_performance(coil, deep.performance, cell.performance);
  const double entry_share = static_cast<double>(parts.back().surface.rows) / coil.surface.rows;
  for (const BarredFigure& figure : nu_and_friction) {
    double& uncertainty = *deep.time_average.*figure.uncertainty;
    uncertainty =
        std::hypot(entry_share * uncertainty, (1 - entry_share) * average_of(cell).*figure.uncertainty);
  }
  if (may_be_damped(cell)) {
    deep.eddy_reynolds = cell.eddy_reynolds;
    deep.time_average->unrest = average_of(cell).unrest;
  }
  if (cell.status != Status::converged)
    std::tie(deep.status, deep.advice) = std::tie(cell.status, cell.advice);
  return deep;
}

// The steady flow on the grid of a transient case, with its mirror planes.
Result solve_twin(Case part, const GridSolver& solver) {
  const mesh::GridRequest request = grid_requests(part, false).front();
  part.numerics.transient = false;
  return solver.solve(part, request);
}

Diagnostic too_tight_in_time(double accuracy) {
  return {
      "accuracy_too_tight_in_time"_code,
      {{"accuracy", accuracy, Shown::percent}, {"tightest", EddyGrids::tightest_accuracy, Shown::percent}},
      {.key = "numerics.accuracy"}};
}

Result refine_in_time(const Case& coil, const GridSolver& solver) {
  constexpr int most_extra_levels = 2;  // which cost ten times as much
  const EddyGrids grids(coil, solver.ranks);
  const double accuracy = coil.numerics.accuracy.value_or(0);
  const int sufficient = grids.sufficient_level();
  if (accuracy < grids.aim()) solver.tell(too_tight_in_time(accuracy));
  if (const double seconds = grids.likely_seconds(0, sufficient); seconds > notable_seconds)
    solver.tell(cost_in_time(coil, seconds));
  std::vector<Result> results;
  for (int level = 0;; ++level) {
    const double resolution = grids.at(level).numerics.resolution;
    const Result first_part = solve_part(grids.parts(level).front(), solver);
    Result result = results.emplace_back(complete_level(grids, level, first_part, solver));
    if (ends_the_run(coil, result)) {
      result.warnings.push_back({"refinement_ended_early"_code, {{"resolution", resolution}}});
      return result;
    }
    double bar = INFINITY;
    if (level >= 2) {
      result.grid_study = study_in_time(std::span(results).last<3>(), EddyGrids::step, grids.floor_at(level));
      bar = wider_bar(*result.grid_study);
    }
    const bool is_damped = may_be_damped(result) && !grids.resolves_rest(level);
    if (is_damped) result.warnings.emplace_back("eddies_damped"_code);
    const bool meets_aim = level >= grids.telling_level() && bar <= grids.aim() &&
                           result.status == Status::converged && !is_damped;
    result.accuracy_missed = !meets_aim || bar > accuracy;
    if (meets_aim && bar > accuracy) result.warnings.push_back(too_tight_in_time(accuracy));
    const double gain = gain_in_doubt(grids, level, average_of(result).unrest, average_of(first_part).unrest);
    allow_for_turbulence(coil, gain, result);
    // Means that wander for longer than the run does would do so on a finer grid too.
    const bool is_beyond_help = result.status != Status::converged || gain > grids.aim();
    if (meets_aim || (level >= sufficient && is_beyond_help)) return result;

    const double memory = plan_grids(grids.parts(level + 1).back(), false, solver.ranks).memory_bytes;
    if (memory > solver.memory_bytes || level == sufficient + most_extra_levels) {
      result.warnings.push_back({"refinement_in_time_ended"_code,
                                 {{"accuracy", accuracy, Shown::percent},
                                  {"resolution", resolution},
                                  {"out_of_memory", memory > solver.memory_bytes},
                                  {"memory", memory, Shown::memory},
                                  {"has_bar", std::isfinite(bar)},
                                  {"bar", bar, Shown::percent}},
                                 {.key = "numerics.accuracy"}});
      return result;
    }
    if (const double seconds = grids.likely_seconds(level + 1, level + 1);
        level >= sufficient && seconds > notable_seconds)
      solver.tell({"finer_grid_in_time"_code,
                   {{"is_damped", is_damped},
                    {"bar", bar, Shown::percent},
                    {"duration", rounded_duration(seconds)}}});
  }
}

// The relative difference of the means in time from the steady figures, with their uncertainty. Infinite if
// the flow moves and has no steady figures.
double effect_of_eddies(const Result& steady, const Result& in_time) {
  if (in_time.time_average && in_time.time_average->unrest == 0) return 0;
  if (steady.status != Status::converged || !has_answer(in_time.status)) return INFINITY;
  double effect = 0;
  for (const BarredFigure& figure : nu_and_friction) {
    const double mean = in_time.performance.*figure.mean;
    effect = std::max(
        effect,
        std::hypot(steady.performance.*figure.mean - mean, average_of(in_time).*figure.uncertainty) / mean);
  }
  return effect;
}

Diagnostic eddies_matter(double effect) {
  return {"eddies_matter"_code,
          {{"has_steady_flow", std::isfinite(effect)}, {"difference", effect, Shown::percent}}};
}

// Tries the coarse grids both ways. Gives the steady answer if that is as good, or a solve that was
// interrupted.
std::optional<Result> steady_if_eddies_do_not_matter(const Case& coil, const GridSolver& solver) {
  constexpr double tolerated_share = 0.75;  // of the aim
  const EddyGrids grids(coil, solver.ranks, true);
  const double accuracy = coil.numerics.accuracy.value_or(0);
  if (const double seconds = grids.likely_seconds(0, grids.telling_level()); seconds > notable_seconds)
    solver.tell({"testing_for_eddies"_code, {{"duration", rounded_duration(seconds)}}});
  double effect = 0;
  bool is_in_doubt = false;
  for (int level = 0; level <= grids.telling_level() || is_in_doubt; ++level) {
    effect = 0;
    is_in_doubt = false;
    for (const Case& part : grids.parts(level)) {
      const Result steady = solve_twin(part, solver);
      if (steady.status == Status::interrupted) return steady;
      const Result in_time = solve_part(part, solver);
      if (in_time.status == Status::interrupted) return in_time;
      is_in_doubt = is_in_doubt || (may_be_damped(in_time) && !grids.resolves_rest(level));
      const double unrest = average_of(in_time).unrest;
      effect =
          std::max({effect, effect_of_eddies(steady, in_time), gain_in_doubt(grids, level, unrest, unrest)});
      // The coarsest grids can keep up eddies that fade on finer ones, so only a large effect counts there.
      if (effect <= (level < grids.telling_level() ? 1 : tolerated_share) * grids.aim()) continue;
      solver.tell(eddies_matter(effect));
      return std::nullopt;
    }
  }
  solver.tell({"eddies_do_not_matter"_code, {{"difference", effect, Shown::percent}}});
  Case tighter = coil;
  if (effect <= tolerated_share * accuracy)
    tighter.numerics.accuracy = std::sqrt(accuracy * accuracy - effect * effect);
  Result steady = refine_steady(tighter, solver);
  steady.eddy_effect = effect;
  if (steady.grid_study) {
    for (const BarredFigure& figure : nu_and_friction) {
      GridError& error = *steady.grid_study.*figure.error;
      error.uncertainty = std::hypot(error.uncertainty, effect * error.extrapolated);
    }
    if (wider_bar(*steady.grid_study) > accuracy && !std::exchange(steady.accuracy_missed, true))
      steady.warnings.push_back(too_tight_in_time(accuracy));
  }
  // Finer grids may have no steady flow.
  if (steady.status == Status::converged || steady.status == Status::interrupted) return steady;
  solver.tell(eddies_matter(INFINITY));
  return std::nullopt;
}

// A large coil need not pay for its first steady grid to learn what a very coarse one shows.
bool is_plainly_not_calm(const Case& coil, const GridSolver& solver) {
  constexpr int cells_of_large_coil = 200000;
  if (mesh::Box{{}, plan_grids(coil, false, solver.ranks).grid}.cells() < cells_of_large_coil) return false;
  const Case coarsest = EddyGrids(coil, solver.ranks, true).parts(0).back();
  return coarsest.numerics.resolution < coarse_resolution / 2 &&
         solve_twin(coarsest, solver).eddy_reynolds > calm_eddy_reynolds;
}

}  // namespace

Result refine_to_accuracy(const Case& coil, const GridSolver& solver) {
  if (coil.numerics.transient) return refine_in_time(coil, solver);
  if (!coil.numerics.chooses_time) return refine_steady(coil, solver);
  if (!is_plainly_not_calm(coil, solver)) {
    Result steady = refine_steady(coil, solver, true);
    if (!may_shed_eddies(steady)) return steady;
  }
  const std::optional<Result> steady = steady_if_eddies_do_not_matter(coil, solver);
  return steady ? *steady : refine_in_time(coil, solver);
}

}  // namespace finflow
