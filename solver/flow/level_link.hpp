#pragma once

#include "solver/flow/flow_level.hpp"
#include "solver/flow/sliver_weights.hpp"
#include "solver/flow/transfer.hpp"

namespace finflow::solver {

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
};

}  // namespace finflow::solver
