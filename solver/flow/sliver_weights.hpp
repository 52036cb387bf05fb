#pragma once

#include "mesh/geometry/flow_grids.hpp"
#include "solver/vocabulary.hpp"

namespace finflow::solver {

// Weights that are 1 for ordinary faces and cells and fall to 0 as they close.
//
// A sliver answers an ordinary velocity with a huge force, and an ordinary force with a huge pressure.
// Transfers between grids leave such answers behind, for the smoother to settle locally.
class SliverWeights {
 public:
  explicit SliverWeights(const mesh::FlowGrid& grid);

  // Multiplies the owned values on the faces along an axis by their weights.
  void weigh_faces(Axis axis, Field<float>& values) const;

  // Ghosts included.
  [[nodiscard]] Field<float> of_cells() const;

 private:
  [[nodiscard]] float plane_factor(Axis axis, int i) const;

  const mesh::FlowGrid& grid_;
  // 1 / (a face's uncut area) is this, by place in a plane, times the plane's factor.
  std::array<std::vector<float>, 3> inverse_size_;
};

}  // namespace finflow::solver
