#pragma once

#include <optional>
#include <string>

#include "correlations/fit/correlation.hpp"
#include "report/fit/expression_text.hpp"

namespace finflow {

// The law as an equation (text and LaTeX, five digits) or as a function (Python and C, all digits).
std::string formula(const FittedLaw& law, Notation notation);

// That, after comments that give its range. In LaTeX it is displayed.
std::string annotated_formula(const FittedLaw& law, Notation notation);

// What a column of results.csv means, or nothing for another name.
std::optional<std::string> column_definition(const std::string& name);

}  // namespace finflow
