// The cylinder in a channel of Schaefer and Turek (1996), and the force on a cylinder.
#pragma once

#include "solver/model.hpp"

namespace finflow::validation {

inline constexpr double duct_height = 0.41;
inline constexpr double cylinder_diameter = 0.1;
inline constexpr double cylinder_y = 0.2;
inline constexpr double duct_viscosity = 0.001;

struct Duct {
  double length;
  double cylinder_x;
  bool end_walls;  // if so, half the span is solved
  int cells_per_diameter;
};

// Grid lines touch the cylinder's front and back, and pass through its axis along the flow. With `eddies`,
// the cells stay small in the wake.
mesh::Domain duct_domain(const Duct& duct, bool eddies = false);

// The inflow's profile across the channel, whose mean is 1.
inline double duct_parabola(double place) { return 6 * place / duct_height * (1 - place / duct_height); }

// From the cylinder's front to its back, at mid-span.
double pressure_across(const Duct& duct, const solver::Model& model);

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
