#pragma once

#include <string>

#include "api/sweep/case_store.hpp"

namespace finflow {

// The contents of results.csv: one row for each case, in the order of the study.
std::string results_csv(const Study& study, const CaseStore& store);

// Refuses a fit or a plot of a column that results.csv will not have.
void check_column_names(const Study& study);

}  // namespace finflow
