#pragma once

#include "mesh/geometry/metrics.hpp"
#include "solver/properties/property_table.hpp"
#include "solver/vocabulary.hpp"

namespace finflow::solver {

// Scales the heat conductances by the mean of k / cp at their two ends. A link from fluid to solid counts as
// fluid, which has nearly all of its resistance.
class VariableConduction {
 public:
  // `is_fluid` is 1 or 0, ghosts included.
  VariableConduction(const Layout& layout, const PropertyTable& table, Field<float> is_fluid);

  // Writes the `constant` conductances, scaled, into `links` and `walls`. `theta` needs its ghosts, and
  // `wall_thetas` is by plane, from -1.
  void apply(const mesh::Conductances& constant, const Field<float>& theta,
             const std::vector<double>& wall_thetas, FaceField<float>& links, Field<float>& walls);

 private:
  Layout layout_;
  const PropertyTable& table_;
  Field<float> is_fluid_;
  Field<float> as_fluid_;  // the ratio of each cell, were it fluid
  Field<float> as_solid_;
};

}  // namespace finflow::solver
