#pragma once

#include "solver/model.hpp"

namespace finflow::validation {

// A ring round a body that holds only fluid, two cells clear of any wall that runs along z.
struct ForceRing {
  mesh::PlanePoint centre;
  double inner_radius;
  double outer_radius;
};

// The force along x or y on what the ring surrounds [N], from the momentum that flows through the ring. That
// needs no stresses in cut cells. A floor, if any, is the lowest layer of cells, and its drag is left out.
// For a model on one rank.
double body_force(const solver::Model& model, double density, double viscosity, const ForceRing& ring,
                  mesh::Axis component);

// In a flow that changes, the force is less by the rate of change of this [kg m/s].
double ring_momentum(const solver::Model& model, double density, const ForceRing& ring, mesh::Axis component);

}  // namespace finflow::validation
