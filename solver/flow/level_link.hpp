#pragma once

#include <utility>
#include <vector>

#include "solver/flow/flow_level.hpp"
#include "solver/flow/transfer.hpp"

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

// Carries the flow between a level and the next coarser one, for Brandt's full approximation scheme.
class LevelLink {
 public:
  LevelLink(FlowLevel& fine, FlowLevel& coarse);

  // Gives the coarse level the fine flow, and sources that make its residuals the fine level's.
  void restrict_to_coarse();

  // Takes the coarse level's sources away, so that it can be solved for itself.
  void reset();

  // Adds to the fine flow the coarse one's change since restrict_to_coarse(), or all of it after reset().
  void prolong_to_fine();

 private:
  void find_hidden_cells();
  void restrict_velocity(Axis axis);

  FlowLevel& fine_;
  FlowLevel& coarse_;
  std::vector<Transfer> sum_faces_;  // by location
  std::vector<Transfer> sum_volumes_;
  std::vector<Transfer> interpolate_;

  SliverWeights fine_slivers_;
  SliverWeights coarse_slivers_;
  Field<float> coarse_weight_;  // of a coarse cell's pressure

  FaceField<float> restricted_;  // the coarse velocities as they started
  FlowVector source_;            // while the coarse level does without
  // Open cells that the coarse level sees as metal, as in the cuts of a serrated fin. Each takes its change
  // of pressure from the second cell of its pair, in the nearest layer that has one.
  std::vector<std::pair<Index, Index>> hidden_cells_;
};

}  // namespace finflow::solver
