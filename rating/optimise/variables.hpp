#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/units/units.hpp"
#include "rating/coil/coil.hpp"

namespace finflow {

// Something about a coil that an optimiser may change. SI.
struct DesignVariable {
  std::string name;
  Quantity quantity = Quantity::length;  // dimensionless for the number of rows
  std::function<double(const RatingCase&)> get;
  std::function<void(RatingCase&, double)> set;
  double low = 0;
  double high = 0;

  [[nodiscard]] std::string column() const { return column_name(name, quantity); }
  [[nodiscard]] bool is_count() const { return quantity == Quantity::dimensionless; }
};

// Those that this coil has, without bounds.
std::vector<DesignVariable> design_variables(const RatingCase& rated);

// `base` with these values. The face keeps its height, so the tubes per row follow the pitch; the collar
// follows the tube and the fin; louvers keep their share of the fin height.
RatingCase with_values(const RatingCase& base, const std::vector<DesignVariable>& variables,
                       const std::vector<double>& values);

}  // namespace finflow
