#pragma once

// TRANSITION: use report/table/rows.hpp and api/tables.hpp.

#include <nlohmann/json_fwd.hpp>

#include "api/finflow.hpp"

namespace finflow {

// Adds a JSON object as a row. A new key makes a new column, a list becomes text as in the CSV files, and an
// inner object is left out.
void add_table_row(std::vector<TableColumn>& table, const nlohmann::ordered_json& row);

std::vector<TableColumn> table_of_rows(const std::vector<nlohmann::ordered_json>& rows);

}  // namespace finflow
