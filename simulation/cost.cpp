#include "simulation/cost.hpp"

#include <cmath>

namespace finflow {

// Measured; see docs/method/performance.md.
double likely_seconds(const Case& coil, const Plan& plan) {
  constexpr double steady_seconds_per_cell = 10e-6;
  constexpr double transient_seconds_per_cell = 13e-6;  // times the cells' cube root, as the steps grow
  if (coil.numerics.algorithm == Algorithm::simple) return NAN;
  const auto cells = static_cast<double>(mesh::Box{.end = plan.grid}.cells());
  return cells *
         (coil.numerics.transient ? transient_seconds_per_cell * std::cbrt(cells) : steady_seconds_per_cell);
}

bool may_not_settle(const Case& coil, const Plan& plan) {
  return !coil.numerics.transient && (has_code(plan.warnings, "waves_may_oscillate"_code) ||
                                      has_code(plan.warnings, "may_shed_eddies"_code) ||
                                      has_code(plan.warnings, "beyond_laminar_range"_code));
}

}  // namespace finflow
