// Why the air loses pressure, and how well it meets the gradient of its temperature. All collective.
#pragma once

#include "mesh/surface/dimensions.hpp"
#include "solver/model.hpp"

namespace finflow {

// The viscous force along an axis that the walls take from each control volume of that velocity [N]. It is
// all that the solver's diffusion does not pass on to another.
mesh::Field<float> wall_friction(const solver::Model& model, mesh::Axis component);

// The grid lines at the ends of the core.
struct CoreLines {
  int first = 0;
  int last = 0;

  // Whether the u above this plane of cells runs along the walls. Any other meets them head on, if at all.
  [[nodiscard]] bool has_shear(int plane) const { return plane + 1 >= first && plane < last; }
};
CoreLines core_lines(const mesh::SurfaceDimensions& surface, const mesh::Grid& grid);

// The forces along x on all walls of the domain, over its section [Pa]. Neither is the other's remainder.
struct Drag {
  double friction = 0;
  double form = 0;
};
Drag measure_drag(const solver::Model& model, const CoreLines& core);

// The integral of |u| |grad theta| over the core, with u at the constant density [m3/s].
double aligned_transport(const solver::Model& model, const CoreLines& core);

}  // namespace finflow
