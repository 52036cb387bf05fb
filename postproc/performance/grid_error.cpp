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

GridError estimate_grid_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                              double formal_order) {
  // Roache's (1998) factors of safety, with and without a confirmed order.
  constexpr double confirmed_safety = 1.25;
  constexpr double unconfirmed_safety = 3;
  const double coarser_step = values[1] - values[0];
  const double finer_step = values[2] - values[1];
  const auto remaining_share = [&](double order) { return 1 / (std::pow(widths[1] / widths[2], order) - 1); };

  GridError error{values, values[2], 0, order_from(coarser_step / finer_step, widths)};
  const double observed = error.observed_order.value_or(0);
  // Sharp fin edges hold the order below the formal one; far above it, errors of both signs are cancelling.
  error.asymptotic = observed >= formal_order / 2 && observed <= formal_order + 1;
  if (error.asymptotic) {
    const double remaining = finer_step * remaining_share(std::min(observed, formal_order));
    error.extrapolated += remaining;
    error.uncertainty = confirmed_safety * std::abs(remaining);
    return error;
  }
  const double order = observed > formal_order ? formal_order : formal_order / 2;
  if (error.observed_order) error.extrapolated += finer_step * remaining_share(order);
  // The finer step may be small by luck; the coarser one says how large it should have been.
  const double step =
      std::max(std::abs(finer_step), std::abs(coarser_step) * std::pow(widths[1] / widths[0], order));
  error.uncertainty = unconfirmed_safety * step * remaining_share(order);
  return error;
}

std::array<double, 3> extrapolation_weights(const std::array<double, 3>& widths, std::size_t partner) {
  std::array<double, 3> weights{};
  weights[partner] = -1 / (std::pow(widths[partner] / widths[2], 2) - 1);
  weights[2] = 1 - weights[partner];
  return weights;
}

// After Eca and Hoekstra (2014), the bar joins the correction, the misfit and the scatter.
GridError fit_grid_error(const std::array<double, 3>& values, const std::array<double, 3>& widths,
                         const ErrorRule& rule, double resolution) {
  const auto extrapolated = [&](std::size_t partner) {
    const std::array<double, 3> weights = extrapolation_weights(widths, partner);
    return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
  };
  GridError error = estimate_grid_error(values, widths, 2);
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
