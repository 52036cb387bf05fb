#pragma once

#include "postproc/simulation/case.hpp"
#include "postproc/simulation/snapshot.hpp"
#include "solver/model.hpp"

namespace finflow::postproc {

// Solids get no velocity and no pressure.
Snapshot take_snapshot(const Case& coil, const solver::Model& model);

}  // namespace finflow::postproc
