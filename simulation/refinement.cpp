#include "simulation/refinement.hpp"

#include <cmath>

#include "postproc/performance/performance.hpp"
#include "simulation/assumptions.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/grid_study.hpp"
#include "simulation/simulate.hpp"

namespace finflow {
namespace {

// Closer grids would turn their scatter into a trend.
constexpr double least_step = 1.2;
constexpr double usual_step = 1.28;
// Only the third grid may be so far from the one before. A later bar falls fast as the coarsest grid drops
// out.
constexpr double most_step = 1.5;

// As shares of the resolution that the blueprint needs.
constexpr double resolving_share =
    0.8;  // only from here on does a failure to converge say something about the flow
constexpr double finest_share = 6;  // on finer grids, the error bar has not been tested

// The resolutions that one case can be solved at.
class Ladder {
 public:
  Ladder(const Case& coil, int ranks)
      : coil_(coil),
        ranks_(ranks),
        blueprint_(mesh::kind_of(coil.surface).blueprint(coil.surface, grid_requests(coil, false).front())),
        rule_(steady_rule(coil, blueprint_)),
        layers_(std::ranges::max(blueprint_.segments[mesh::Z], {}, &mesh::Segment::cells).cells) {}

  [[nodiscard]] double target() const { return coil_.numerics.accuracy.value_or(1); }

  [[nodiscard]] Case at(double resolution) const {
    // The iteration stops well inside the target, and its error is part of the scatter.
    constexpr double iteration_share = 0.3;
    constexpr double loosest = 4.5e-3;
    Case coil = coil_;
    coil.numerics.resolution = resolution;
    coil.numerics.tolerance = std::min(iteration_share * target(), loosest);
    return coil;
  }

  // The cells across the fin gap are few, so a whole number of them keeps the grids alike in shape.
  [[nodiscard]] double near(double wanted, double least) const {
    return std::max(std::round(wanted * layers_), std::ceil(least * layers_)) / layers_;
  }

  // Two steps below the coarsest grid that could meet the target, or that it takes to judge that.
  [[nodiscard]] double first() const {
    constexpr double step_to_fit_ranks = 1.1;
    const double third = std::min(sufficient(1, 0), blueprint_.resolution_needed);
    double resolution = near(third / usual_step / usual_step, blueprint_.least_resolution);
    while (!mesh::arrange_ranks(mesh::cell_counts(blueprint_, {.resolution = resolution}), ranks_))
      resolution = near(0, step_to_fit_ranks * resolution);
    return resolution;
  }

  // The grid after `solved` ones, on the way from the last of them to the resolution `wanted`.
  [[nodiscard]] double next(std::size_t solved, double last, double wanted) const {
    if (solved < 2) return near(std::max(usual_step * last, coarsest_last() / usual_step), least_step * last);
    return near(0, std::clamp(wanted, least_step * last, (solved == 2 ? most_step : usual_step) * last));
  }

  // The resolution that will probably meet the target, if the bar without its floor is `trend` at `known`.
  [[nodiscard]] double sufficient(double known, double trend) const {
    constexpr double trend_order = 2;
    constexpr double margin = 0.98;
    constexpr double search_step = 1.01;
    double resolution = coarsest_last();
    while (std::hypot(trend * std::pow(known / resolution, trend_order), floor_at(resolution)) >
           margin * target())
      resolution *= search_step;
    return resolution;
  }

  [[nodiscard]] double coarsest_last() const { return least_final_share * blueprint_.resolution_needed; }
  [[nodiscard]] double floor_at(double resolution) const { return rule().floor_at(over_needed(resolution)); }
  [[nodiscard]] const ErrorRule& rule() const { return rule_; }
  [[nodiscard]] double over_needed(double resolution) const {
    return resolution / blueprint_.resolution_needed;
  }

  [[nodiscard]] bool resolves_flow(double resolution) const {
    return resolution >= resolving_share * blueprint_.resolution_needed;
  }

  [[nodiscard]] double finest() const { return finest_share * blueprint_.resolution_needed; }

  [[nodiscard]] Plan plan(double resolution) const { return plan_grids(at(resolution), false, ranks_); }

 private:
  const Case& coil_;
  int ranks_;
  mesh::Blueprint blueprint_;
  ErrorRule rule_;
  double layers_;
};

// The last of `results`, with the figures and error bars from the last three.
Result extrapolated(const Ladder& ladder, double resolution, const std::vector<Result>& results) {
  Result result = results.back();
  const ThreeSolves solves = std::span(results).last<3>();
  result.grid_study = steady_study(solves, ladder.rule(), ladder.over_needed(resolution));
  const std::vector figures{solves[0].performance, solves[1].performance, solves[2].performance};
  const std::array<double, 3> weights = extrapolation_weights(widths_of(solves), ladder.rule().order);
  result.performance = weighted_performance(figures, {weights.begin(), weights.end()});
  // The air cannot pass the wall temperature.
  for (const auto figure :
       {&Performance::outlet_temperature, &Performance::heat_per_face_area, &Performance::effectiveness}) {
    if (result.performance.effectiveness >= 1) result.performance.*figure = figures.back().*figure;
  }
  return result;
}

// The trend that two grids let one expect. Coarse ones tend to understate it.
double likely_trend(const Ladder& ladder, const Result& coarser, const Result& finer) {
  constexpr double allowance = 1.5;
  const auto cells = [](const Result& result) {
    return static_cast<double>(mesh::Box{{}, result.grid}.cells());
  };
  const double step = std::max(std::abs(coarser.performance.nu / finer.performance.nu - 1),
                               std::abs(coarser.performance.f_collar / finer.performance.f_collar - 1));
  return allowance * ladder.rule().correction_share * step /
         (std::pow(cells(finer) / cells(coarser), 2.0 / 3) - 1);
}

// Says what the resolution `needed` would take, if that is too much. `bar` is that at `resolution`.
std::optional<Diagnostic> out_of_reach(const Ladder& ladder, double resolution, double bar, double next,
                                       double needed, double memory_bytes) {
  constexpr double bar_order = 1.5;
  const Plan plan = ladder.plan(next);
  const double growth = std::pow(needed / next, 3);
  const double needed_bytes = plan.memory_bytes * growth;
  if (needed_bytes <= memory_bytes && needed <= ladder.finest()) return std::nullopt;
  const double finest = std::min(ladder.finest(), needed * std::cbrt(memory_bytes / needed_bytes));
  return Diagnostic(
      "accuracy_out_of_reach"_code,
      {{"accuracy", ladder.target(), Shown::percent},
       {"resolution", needed},
       {"million_cells", static_cast<double>(mesh::Box{{}, plan.grid}.cells()) * growth / 1e6},
       {"memory", needed_bytes, Shown::memory},
       {"free_memory", memory_bytes, Shown::memory},
       {"beyond_finest", needed > ladder.finest()},
       {"finest", ladder.finest()},
       {"has_bar", std::isfinite(bar)},
       {"bar", bar, Shown::percent},
       {"reachable_bar", bar * std::pow(std::min(resolution / finest, 1.0), bar_order), Shown::percent}},
      {.key = "numerics.accuracy"});
}

}  // namespace

Result refine_steady(const Case& coil, const GridSolver& solver, bool stops_at_eddies) {
  const Ladder ladder(coil, solver.ranks);
  std::vector<Result> results;
  for (double resolution = ladder.first();;) {
    const Case on_grid = ladder.at(resolution);
    Result result = solver.solve(on_grid, grid_requests(on_grid, false).front());
    if (stops_at_eddies && may_shed_eddies(result)) return result;
    const bool converged = result.status == Status::converged;
    if (converged) {
      results.push_back(result);
    } else if (result.status == Status::interrupted || ladder.resolves_flow(resolution)) {
      result.warnings.push_back({"refinement_ended_early"_code, {{"resolution", resolution}}});
      return result;
    }
    double wanted = usual_step * resolution;
    double bar = INFINITY;
    if (converged && results.size() >= 3) {
      result = extrapolated(ladder, resolution, results);
      bar = wider_bar(result.grid_study.value_or(GridStudy{}));
      if (bar <= ladder.target() && resolution >= ladder.coarsest_last()) return result;
      const double floor = ladder.floor_at(resolution);
      wanted = ladder.sufficient(resolution, std::sqrt(std::max(bar * bar - floor * floor, 0.0)));
    } else if (converged && results.size() == 2) {
      wanted = ladder.sufficient(resolution, likely_trend(ladder, results[0], results[1]));
    }
    const double next = ladder.next(results.size(), resolution, wanted);
    const double needed =
        std::isfinite(bar) && ladder.resolves_flow(resolution) ? std::max(wanted, next) : next;
    if (const auto reason = out_of_reach(ladder, resolution, bar, next, needed, solver.memory_bytes)) {
      result.accuracy_missed = true;
      result.warnings.push_back(*reason);
      return result;
    }
    resolution = next;
  }
}

}  // namespace finflow
