#pragma once

#include <string>

#include "api/finflow.hpp"
#include "api/sweep/case_store.hpp"
#include "base/table/csv_writer.hpp"

namespace finflow {

// A value of a result as a cell. The items of a list are joined.
CsvCell table_cell(const nlohmann::ordered_json& value);

// One row for each case, in the order of the study.
struct SweepResults {
  std::string csv;
  std::vector<TableColumn> columns{};
};
SweepResults sweep_results(const Study& study, const CaseStore& store);

// Refuses a fit or a plot of a column that results.csv will not have.
void check_column_names(const Study& study);

}  // namespace finflow
