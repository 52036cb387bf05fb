#pragma once

#include <vector>

#include "postproc/performance/case.hpp"
#include "solver/model.hpp"

namespace finflow {

// The fin in one column of cells along z. Heat and area are for each m2 of the x-y plane.
struct FinColumn {
  float heat = 0;          // taken from the air [W/m2]
  float area = 0;          // both faces, as twice the volume over the thickness; zero where there is no fin
  double temperature = 0;  // the mean over the metal [K]
};

// This rank's columns, x fastest. What metal takes from the air is what it conducts away, and the solver's
// own conductances give that for a fin of any shape.
std::vector<FinColumn> fin_columns(const Case& coil, const solver::Model& model);

}  // namespace finflow
