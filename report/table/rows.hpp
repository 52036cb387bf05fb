// Records as the rows of a table. A column's name is a JSON key, whose suffix gives its quantity.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/diagnostic/datum.hpp"
#include "base/io/atomic_file.hpp"

namespace finflow {

// Replaces the entries that `row` already has, where they stand, and appends the others.
void update_row(Record& row, const Record& entries);

// The entries that all rows have, with the same value. There must be a row.
Record shared_entries(const std::vector<Record>& rows);

struct CellColumn {
  std::string name;
  std::vector<Datum> cells{};  // one for each row; nothing where a row lacks the name
};

// In the order in which the names first appear. A column "warnings", which holds Diagnostics, brings with it
// a last column "warning_codes".
std::vector<CellColumn> columns_of(const std::vector<Record>& rows);

// A cell that is no lone number. Diagnostics become their sentences, and the items of a list are joined.
// Its numbers in SI get the `format`.
std::string cell_words(const std::string& column, const Datum& cell, const Display& display,
                       const char* format = "{:.6g}");

// In US units, heat_rate_w becomes "heat_rate [Btu/h]".
std::string table_csv(const std::vector<Record>& rows, const Display& display = {});

// Stages NAME.csv in SI, and NAME-us.csv if the display is in US units. Otherwise it removes an earlier
// NAME-us.csv, which would pass for a copy of the new table. `is_main` is as for StagedFiles::add_main.
void stage_csv(StagedFiles& staged, const std::filesystem::path& file, const std::vector<Record>& rows,
               const Display& display, bool is_main = false);

}  // namespace finflow
