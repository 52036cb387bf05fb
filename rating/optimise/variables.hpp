#pragma once

#include <functional>
#include <string>
#include <vector>

#include "rating/coil/coil.hpp"

namespace finflow {

enum class VariableKind { length, angle, velocity, mass_flow, count };

// Something about a coil that an optimiser may change. SI.
struct DesignVariable {
  std::string name;
  VariableKind kind = VariableKind::length;
  std::function<double(const RatingCase&)> get;
  std::function<void(RatingCase&, double)> set;
  double low = 0;
  double high = 0;

  [[nodiscard]] std::string column() const;  // the name with its SI unit: "fin_pitch_m"
};

// Those that this coil has, without bounds.
std::vector<DesignVariable> design_variables(const RatingCase& rated);

// `base` with these values. The face keeps its height, so the tubes per row follow the pitch; the collar
// follows the tube and the fin; louvers keep their share of the fin height.
RatingCase with_values(const RatingCase& base, const std::vector<DesignVariable>& variables,
                       const std::vector<double>& values);

}  // namespace finflow
