// What lies round an optimum.
#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "rating/coil/rating.hpp"
#include "rating/optimise/search.hpp"

namespace finflow {

struct Sensitivity {
  // d ln(y) / d ln(variable) at the optimum; NaN if its neighbours cannot be rated.
  double heat_rate = NAN;
  double pressure_drop = NAN;
  double objective = NAN;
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
  SearchResult search;
  std::optional<Appraisal> optimum;        // of the search's best design; without it the rest is empty
  std::vector<Sensitivity> sensitivities;  // one for each variable
  std::vector<DesignMap> maps;             // one for each pair of variables
  // The designs that pass the most heat for their air pressure drop or fan power, as that rises. The duty and
  // the limits on air pressure drop and fan power are set aside; the other constraints hold.
  std::vector<Design> front;
  Diagnostics active_constraints;  // the bounds, requirements, ranges and edges that the optimum lies on

  [[nodiscard]] Diagnostic reason_for_no_optimum() const;
};

// `announce` is told of each stage as it begins.
Exploration explore(const DesignSpace& space, const std::function<void(const Diagnostic&)>& announce);

}  // namespace finflow
