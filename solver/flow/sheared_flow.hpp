#pragma once

#include "solver/flow/flow_state.hpp"

namespace finflow::solver {

// What a sheared grid with the slope s adds to the momentum equations (Gal-Chen and Somerville 1975).
//
// The third unknown is the flow across the layers, W = w - s u, so that continuity and all fluxes keep their
// form. The equations are still those of u, v and w. That of u gains the force s dp/dz.
class ShearedFlow {
 public:
  explicit ShearedFlow(const mesh::FlowGrid& grid);

  // w, with two layers of ghosts. Each call writes it anew. Collective.
  Field<double>& true_velocity(const FlowState& state);

  // Turns a change of w into one of W. Collective.
  void follow_layers(FaceField<float>& change) const;

  // Adds that force to plane i [N].
  void add_pressure_force(const Field<double>& pressure, int i, float* forces) const;

 private:
  template <class Real, class Use>
  void for_each_rise(const Field<Real>& u, int i, Use use) const;

  const mesh::FlowGrid& grid_;
  Field<double> true_velocity_;
};

}  // namespace finflow::solver
