#pragma once

#include "solver/flow/flow_state.hpp"

namespace finflow::solver {

// Open area times velocity times `density`, for the faces along one axis and one layer of ghosts.
void compute_flux(const Layout& layout, double density, const Field<float>& area,
                  const Field<double>& velocity, Field<float>& flux);

// The residual of continuity in each cell [kg/s], where `change` and `source` are optional:
//
//   residual = density (sum over faces of open area times inward (velocity + change)) + source
//
// Returns the sum of magnitudes on this rank.
double mass_residual(const Layout& layout, double density, const FaceField<float>& area,
                     const FaceField<double>& velocity, const FaceField<float>* change,
                     const Field<float>& source, Field<float>& residual);

// Completes a pressure-correction operator whose links are set: cells with an open face are unknowns.
void mark_open_cells(Stencil& stencil);

}  // namespace finflow::solver
