#pragma once

#include "mesh/geometry/metrics.hpp"
#include "solver/linear/stencil.hpp"
#include "solver/properties/property_table.hpp"

namespace finflow::solver {

// Scales the heat conductances by the mean of k / cp at their two ends. A link from fluid to solid counts as
// fluid, which has nearly all of its resistance.
class VariableConduction {
 public:
  // `constant` is for the constant properties.
  VariableConduction(const mesh::Domain& domain, const Partition& partition, const PropertyTable& table,
                     const mesh::Conductances& constant);

  // Writes the links and the sinks. `theta` needs its ghosts, and `wall_thetas` is by plane, from -1.
  void apply(const Field<float>& theta, const std::vector<double>& wall_thetas, Stencil& stencil);

 private:
  Layout layout_;
  const PropertyTable& table_;
  mesh::Conductances constant_;
  Field<float> is_fluid_;  // 1 or 0
  Field<float> as_fluid_;  // the ratio of each cell, were it fluid
  Field<float> as_solid_;
};

}  // namespace finflow::solver
