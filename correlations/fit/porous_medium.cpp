#include "correlations/fit/porous_medium.hpp"

#include <algorithm>
#include <cmath>

#include "correlations/fit/least_squares.hpp"

namespace finflow {

PorousMedium fit_porous_medium(const std::vector<double>& velocities, const std::vector<double>& gradients,
                               const Fluid& fluid) {
  DataColumns terms(2);  // each over the gradient, so that a perfect law sums to one
  for (std::size_t n = 0; n < velocities.size(); ++n) {
    terms[0].push_back(fluid.viscosity * velocities[n] / gradients[n]);
    terms[1].push_back(fluid.density * velocities[n] * velocities[n] / 2 / gradients[n]);
  }
  const DataColumn ones(velocities.size(), 1);
  LeastSquares fit = solve_least_squares(terms, ones);
  PorousMedium medium;
  if (!fit.dependent_column && std::ranges::min(fit.coefficients) >= 0) {
    medium = {fit.coefficients[0], fit.coefficients[1]};
  } else {
    const bool keeps_viscous = !fit.dependent_column && fit.coefficients[0] > 0;
    fit = solve_least_squares({terms[keeps_viscous ? 0 : 1]}, ones);
    (keeps_viscous ? medium.viscous : medium.inertial) = fit.coefficients[0];
  }
  for (const double residual : fit.residuals) {
    medium.mean_deviation += std::abs(residual) / static_cast<double>(ones.size());
    medium.max_deviation = std::max(medium.max_deviation, std::abs(residual));
  }
  return medium;
}

}  // namespace finflow
