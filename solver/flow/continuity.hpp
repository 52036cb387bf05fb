#pragma once

#include "solver/flow/flow_state.hpp"

namespace finflow::solver {

// Mass flux through each face [kg/s], one layer of ghosts included.
void compute_mass_flux(const Layout& layout, double density, const FaceField<float>& area,
                       const FaceField<double>& velocity, FaceField<float>& mass_flux);

// The mass that each cell gains [kg/s] at velocity + change, plus a source; both are optional.
// Returns the sum of magnitudes on this rank.
double mass_gain(const Layout& layout, double density, const FaceField<float>& area,
                 const FaceField<double>& velocity, const FaceField<float>* change,
                 const Field<float>& source, Field<float>& gain);

// Completes a pressure-correction operator whose links are set: cells with an open face are unknowns.
void mark_open_cells(Stencil& stencil);

// Adds to `change` the velocities that a pressure correction drives through the operator's links.
void add_pressure_driven(const Stencil& stencil, double density, const FaceField<float>& area,
                         const Field<float>& correction, FaceField<float>& change);

}  // namespace finflow::solver
