#pragma once

#include <memory>
#include <string>

#include "mesh/surface/kinds.hpp"
#include "postproc/performance/case.hpp"
#include "solver/model.hpp"

namespace finflow {

// The grids that a run solves on, coarsest first: the case's own, or the three of a grid study.
std::vector<mesh::GridRequest> grid_requests(const Case& coil, bool grid_study);

std::unique_ptr<solver::Model> make_model(const Case& coil, const mesh::GridRequest& request, MPI_Comm ranks);

solver::HeatProperties heat_properties(const Case& coil, const mesh::Grid& grid);

// solver::eddy_reynolds of the model's present flow in the core. Collective.
double eddy_reynolds(const Case& coil, const solver::Model& model);

// All that decides the solution, one "key = value" a line.
std::string case_identity(const Case& coil);

}  // namespace finflow
