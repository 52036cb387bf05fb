#pragma once

#include <memory>
#include <string>

#include "mesh/surface/plain_fin.hpp"
#include "postproc/simulation/case.hpp"
#include "solver/model.hpp"

namespace finflow::postproc {

// On the collar diameter and the velocity in the narrowest section.
double collar_reynolds(const Case& coil);

// The grids that a run solves on, coarsest first: the case's own, or the three of a grid study.
std::vector<mesh::GridRequest> grid_requests(const Case& coil, bool grid_study);

std::unique_ptr<solver::Model> make_model(const Case& coil, const mesh::GridRequest& request, MPI_Comm ranks);

solver::HeatProperties heat_properties(const Case& coil);

// All that decides the solution, one "key = value" a line.
std::string case_identity(const Case& coil);

}  // namespace finflow::postproc
