#include "simulation/grid_study.hpp"

#include <cmath>
#include <numeric>

namespace finflow {
namespace {

// With the values and the order that they show, but no bar.
GridStudy observed_study(ThreeSolves results, double formal_order) {
  GridStudy study;
  for (std::size_t grid = 0; grid < results.size(); ++grid)
    study.cells[grid] = mesh::Box{{}, results[grid].grid}.cells();
  for (const BarredFigure& figure : nu_and_friction) {
    const auto value = [&](int grid) { return results[grid].performance.*figure.mean; };
    study.*figure.error = observed_error({value(0), value(1), value(2)}, widths_of(results), formal_order);
  }
  return study;
}

// The rows between the entry and the periodic cell are interpolated. This is the whole of their difference
// from that cell, relative to the coil's figure.
double handover_error(const Result& result, const BarredFigure& figure) {
  const std::vector<double>& rows = result.performance.*figure.by_row;
  if (!result.simulated_rows || *result.simulated_rows >= std::ssize(rows)) return 0;
  const int last_inner = *result.simulated_rows - 2;
  return 2 * std::abs(rows[last_inner + 1] - rows[last_inner]) / std::reduce(rows.begin(), rows.end());
}

}  // namespace

std::array<double, 3> widths_of(ThreeSolves results) {
  const auto width = [&](int grid) { return 1 / std::cbrt(mesh::Box{{}, results[grid].grid}.cells()); };
  return {width(0), width(1), width(2)};
}

ErrorRule steady_rule(const Case& coil, const mesh::Blueprint& blueprint) {
  constexpr double floor_of_vortices = 0.0055;  // times the factor's square
  if (coil.numerics.method == Method::paper) return stepwise_rule;
  ErrorRule rule = blueprint.shear                ? sheared_rule
                   : blueprint.converges_smoothly ? smooth_rule
                                                  : scattered_rule;
  if (blueprint.vortex_factor > 1)
    rule.floor = std::max(rule.floor, floor_of_vortices * std::pow(blueprint.vortex_factor, 2));
  rule.correction_share = std::min(rule.correction_share * blueprint.vortex_factor, 1.0);
  return rule;
}

GridStudy steady_study(ThreeSolves results, const ErrorRule& rule, double resolution) {
  GridStudy study = observed_study(results, rule.order);
  for (const BarredFigure& figure : nu_and_friction) {
    GridError& error = study.*figure.error;
    error = fit_grid_error(error.values, widths_of(results), rule, resolution);
  }
  return study;
}

// Means in time scatter from grid to grid, so they are not extrapolated. The bar takes the mean of the two
// errors that the coarser grids would show at second order.
GridStudy study_in_time(ThreeSolves results, double step, double floor) {
  // The effect of eddies that only the finest grid has may grow by more than it has shown so far.
  constexpr double growth_of_new_eddies = 2;
  const auto has_new_eddies = [&](std::size_t grid) {
    return average_of(results[grid]).unrest > 2 * average_of(results[grid - 1]).unrest;
  };
  GridStudy study = observed_study(results, 2);
  for (const BarredFigure& figure : nu_and_friction) {
    GridError& error = study.*figure.error;
    const double finest = error.values[2];
    const auto error_by = [&](int coarser) {
      return std::abs(finest - error.values[2 - coarser]) / (std::pow(step, 2 * coarser) - 1);
    };
    // A grid without the eddies of the other two has another flow, and shows no trend.
    const double trend = has_new_eddies(1) ? error_by(1) : std::midpoint(error_by(1), error_by(2));
    const double growth = has_new_eddies(2) ? growth_of_new_eddies * std::abs(finest - error.values[1]) : 0;
    error.uncertainty = std::hypot(std::max(trend, growth), average_of(results[2]).*figure.uncertainty,
                                   finest * std::hypot(floor, handover_error(results[2], figure)));
  }
  return study;
}

double wider_bar(const GridStudy& study) {
  return std::max(study.nu.uncertainty / study.nu.extrapolated,
                  study.f_collar.uncertainty / study.f_collar.extrapolated);
}

}  // namespace finflow
