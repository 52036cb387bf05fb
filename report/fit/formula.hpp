#pragma once

#include <string>

#include "correlations/fit/correlation.hpp"

namespace finflow {

// The law as an equation (text and LaTeX, five digits) or as a function (Python and C, all digits).
std::string formula(const FittedLaw& law, Notation notation);

// That, after comments that give its range. In LaTeX it is displayed.
std::string annotated_formula(const FittedLaw& law, Notation notation);

}  // namespace finflow
