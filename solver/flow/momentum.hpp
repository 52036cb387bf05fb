#pragma once

#include "mesh/geometry/flow_grids.hpp"
#include "solver/flow/flow_state.hpp"
#include "solver/transport/wall_convection.hpp"

namespace finflow::solver {

// How much is added to the momentum equations' diagonal, to keep a step within their linearisation.
struct Damping {
  float in_plane = 0;  // times the couplings along x and y
  float along_z = 0;   // times those along z and to walls
};

// The discrete momentum equations, one component at a time.
class MomentumEquations {
 public:
  MomentumEquations(const mesh::FlowGrid& grid, const FlowProblem& problem, Convection convection);

  // Writes the faces of the upwind operator that the mass fluxes give, and the force [N] left unbalanced by
  // `state` and an optional `source`. With `damping` it completes the operator and scales the forces to suit.
  // Returns the sum of the forces' magnitudes on this rank.
  double linearise(Axis component, const FlowState& state, const FaceField<float>& mass_flux,
                   const Field<float>& source, const Damping* damping, Stencil& stencil,
                   Field<float>& residual) const;

  // Writes the mass flux that a unit pressure difference drives through each face [kg/(s Pa)].
  // `consistent` lets the neighbours move alike, as in SIMPLEC, and overwrites the stencil's pivots.
  void pressure_response(Axis component, bool consistent, Stencil& stencil, Field<float>& response) const;

 private:
  void assemble_faces(Axis component, const FaceField<float>& mass_flux, Stencil& stencil) const;
  template <Convection scheme>
  void balance_plane(Axis component, const FlowState& state, const float* source, int i,
                     const Stencil& stencil, float* unbalanced) const;
  double complete_plane(Axis component, const Damping& damping, int i, Stencil& stencil,
                        float* unbalanced) const;

  const Partition& partition_;
  const mesh::FlowMetrics& metrics_;
  float density_;
  Convection convection_;
  std::vector<FaceWeights> weights_;
  std::vector<WallConvection> near_walls_;
  std::vector<float> no_source_;
};

// The problem's force on each control volume [N].
FaceField<float> body_forces(const mesh::FlowGrid& grid, const FlowProblem& problem);

}  // namespace finflow::solver
