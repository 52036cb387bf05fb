#pragma once

#include <vector>

#include "api/finflow.hpp"
#include "base/diagnostic/datum.hpp"

namespace finflow {

// One of an answer's tables, with the columns that table_csv gives for the same rows.
std::vector<TableColumn> table_of(const std::vector<Record>& rows);

}  // namespace finflow
