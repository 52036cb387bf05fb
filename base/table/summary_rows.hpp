// Totals, means, counts and the like, which would otherwise pass for more measurements.
#pragma once

#include <vector>

#include "base/table/csv_table.hpp"

namespace finflow {

// Whether the cell is a word such as Total or Mean.
bool is_summary_label(std::string_view cell);

// Removes the rows that their shape and values show to be no measurements, and adds a note for each of them
// and for each doubtful one. `apart` tells of each row whether an empty line or a summary is above it.
void remove_summary_rows(CsvTable& table, const std::vector<bool>& apart);

}  // namespace finflow
