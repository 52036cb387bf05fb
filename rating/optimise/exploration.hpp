// What lies round an optimum.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "rating/optimise/search.hpp"

namespace finflow {

struct Sensitivity {
  // d ln(y) / d ln(variable) at the optimum; NaN if its neighbours cannot be rated.
  double heat_rate = 0;
  double pressure_drop = 0;
  double objective = 0;
  // From bound to bound, the other variables as in the reference coil.
  std::vector<Design> series;
  double objective_swing = 0;  // the highest less the lowest objective of the series, over the reference's
};

// Two variables from bound to bound, the others at the optimum.
struct DesignMap {
  std::size_t x_variable = 0;
  std::size_t y_variable = 0;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<Design> designs;  // x runs fastest
};

struct Exploration {
  SearchResult search;                     // the rest is empty unless this found an optimum
  std::vector<Sensitivity> sensitivities;  // one for each variable
  std::vector<DesignMap> maps;             // one for each pair of variables
  // The designs that pass the most heat for their air pressure drop, by rising drop. The duty and the limits
  // on air pressure drop and fan power are set aside; the other constraints hold.
  std::vector<Design> front;

  [[nodiscard]] bool has_optimum() const { return search.converged && search.best.feasible(); }
};

// `announce` is told of each stage as it begins.
Exploration explore(const DesignSpace& space, const std::function<void(const char*)>& announce);

// The bounds, requirements and ranges that a design lies on.
std::vector<std::string> active_constraints(const DesignSpace& space, const Design& design);

}  // namespace finflow
