#pragma once

#include <string>

#include "correlations/fit/correlation.hpp"

namespace finflow {

// The law as an equation (text and LaTeX, five digits) or as a function (Python and C, all digits).
std::string formula(const FittedLaw& law, Notation notation);

// All laws with their ranges, as the contents of a .txt, .tex, .py or .c file.
std::string formula_file(const FittedCorrelation& correlation, Notation notation);

}  // namespace finflow
