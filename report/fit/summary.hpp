#pragma once

#include <string>
#include <vector>

#include "correlations/fit/correlation.hpp"

// A law in words and figures, alike on the terminal and in reports. Each table starts with its header.
namespace finflow {

using TextRows = std::vector<std::vector<std::string>>;

// The coefficient, the exponents and the break, with their confidence intervals.
TextRows parameter_rows(const FittedLaw& fitted);

// One row for each named set of deviations.
TextRows deviation_rows(const std::vector<std::pair<std::string, Deviations>>& sets);

// As fitted, and cross-validated.
TextRows accuracy_rows(const FittedLaw& law);

TextRows range_rows(const FittedLaw& law);

// In aligned columns, each line indented.
std::string aligned(const TextRows& rows);

}  // namespace finflow
