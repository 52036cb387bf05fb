// What the air sides from fits and from runs have in common.
#pragma once

#include "correlations/correlation.hpp"
#include "correlations/fit/correlation.hpp"

namespace finflow {

// [m]; NaN if the surface has no such length. `name` is as FittedLaw::re_length() gives it.
double length_named(const std::string& name, const Symbols& x);

// By the column names of results.csv.
Variables column_values(const Symbols& x, const std::string& re_length);

Formula formula_of(const Expression& expression, const std::string& re_length = "reference");

void warn_once(SurfaceCorrelation& law, const std::string& warning);

// Puts the errors into words. `basis` says how they were found.
void state_errors(SurfaceCorrelation& law, const std::string& basis);

}  // namespace finflow
