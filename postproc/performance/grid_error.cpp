#include "postproc/performance/grid_error.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace finflow {
namespace {

// The p at which errors in proportion to width^p give this ratio of the coarser difference to the finer.
std::optional<double> order_from(double ratio, const std::array<double, 3>& widths) {
  const auto ratio_at = [&](double order) {
    const auto power = [&](int grid) { return std::pow(widths[grid] / widths[1], order); };
    return (power(0) - 1) / (1 - power(2));
  };
  constexpr double lowest_order = 1e-3;
  constexpr double highest_order = 20;
  double low = lowest_order;
  double high = highest_order;
  if (!(ratio > ratio_at(low))) return std::nullopt;
  constexpr int halvings = 50;
  for (int halving = 0; halving < halvings; ++halving) {
    const double middle = (low + high) / 2;
    (ratio_at(middle) < ratio ? low : high) = middle;
  }
  return low;
}

}  // namespace

GridError observed_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                         double formal_order) {
  const std::optional<double> order = order_from((values[1] - values[0]) / (values[2] - values[1]), widths);
  // Sharp fin edges hold the order below the formal one; far above it, errors of both signs are cancelling.
  return {values, values[2], 0, order, order >= formal_order / 2 && order <= formal_order + 1};
}

std::array<double, 3> extrapolation_weights(const std::array<double, 3>& widths, double order,
                                            std::size_t partner) {
  std::array<double, 3> weights{};
  weights[partner] = -1 / (std::pow(widths[partner] / widths[2], order) - 1);
  weights[2] = 1 - weights[partner];
  return weights;
}

// After Eca and Hoekstra (2014), the bar joins the correction, the misfit and the scatter.
GridError fit_grid_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                         const ErrorRule& rule, double resolution) {
  const auto extrapolated = [&](std::size_t partner) {
    const std::array<double, 3> weights = extrapolation_weights(widths, rule.order, partner);
    return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
  };
  GridError error = observed_error(values, widths, rule.order);
  error.extrapolated = extrapolated(0);
  // A large correction on so coarse a grid comes from vortices that are only just appearing, and falls short.
  constexpr double coarse_share = 0.85;  // of the resolution needed
  constexpr double large_correction = 0.01;
  const double correction = std::abs(error.extrapolated - values[2]);
  const bool unresolved = resolution < coarse_share && correction > large_correction * values[2];
  error.uncertainty = std::hypot((unresolved ? rule.unresolved_share : rule.correction_share) * correction +
                                     rule.misfit_share * std::abs(extrapolated(0) - extrapolated(1)),
                                 rule.floor_at(resolution) * error.extrapolated);
  return error;
}

}  // namespace finflow
