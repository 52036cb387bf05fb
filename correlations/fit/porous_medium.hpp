#pragma once

#include <vector>

#include "base/properties/fluid.hpp"

namespace finflow {

// The Darcy-Forchheimer law, dp / L = viscous mu u + inertial rho u^2 / 2, with u the superficial velocity.
struct PorousMedium {
  double viscous = 0;         // OpenFOAM's d and Fluent's 1/alpha [1/m2]
  double inertial = 0;        // OpenFOAM's f and Fluent's C2 [1/m]
  double mean_deviation = 0;  // of the law from the data, relative
  double max_deviation = 0;
};

// Minimises the relative deviations from two or more pressure gradients [Pa/m] at different velocities [m/s].
// Neither coefficient is negative, since OpenFOAM would read that as a multiplier.
PorousMedium fit_porous_medium(const std::vector<double>& velocities, const std::vector<double>& gradients,
                               const Fluid& fluid);

}  // namespace finflow
