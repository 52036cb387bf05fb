#pragma once

#include "base/table/csv_table.hpp"

namespace finflow {

struct SheetChoice {
  std::string sheet{};  // a name, or a number from 1; empty for the first visible sheet with the data
  Place place{};        // where the user can choose it
  std::function<bool(const CsvTable&)> has_data{};  // whether a sheet has the columns that are needed
};

// A CSV file, or one sheet of an .xlsx workbook, whichever the contents are. The lines of a sheet are its
// rows. Throws InputError.
CsvTable read_table(const std::filesystem::path& file, const SheetChoice& choice);

}  // namespace finflow
