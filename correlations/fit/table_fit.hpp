#pragma once

#include <vector>

#include "correlations/fit/correlation.hpp"
#include "correlations/fit/usable_rows.hpp"

namespace finflow {

inline constexpr std::size_t max_fit_groups = 20;

struct TableFitRequest {
  Expression response;
  std::vector<Expression> groups;
  RegressionModel model;  // one entry for each group
  RowChoice rows;
};

// A law set against the rows of a table.
struct Comparison {
  std::vector<int> lines;  // of the rows used
  std::vector<double> given;
  std::vector<double> predicted;
  std::vector<bool> in_range;
  Deviations deviations;
  Diagnostics notes;  // rows left out and why; units converted
};

struct TableFit {
  FittedLaw law;
  Comparison comparison;
};

// Rows that failed or lack a value are left out, and listed in the law's warnings. Throws InputError.
TableFit fit_table(const CsvTable& table, const TableFitRequest& request);

// Re and the dimensions that differ between the rows: the groups to use when none are named.
std::vector<Expression> varying_inputs(const CsvTable& table, const RowChoice& rows);

Comparison compare_with_table(const FittedLaw& law, const CsvTable& table, const RowChoice& rows);

}  // namespace finflow
