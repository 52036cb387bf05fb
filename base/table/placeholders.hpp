// Numbers that stand in a table without having been measured.
#pragma once

#include <vector>

#include "base/table/csv_table.hpp"

namespace finflow {

using NumberRows = std::vector<std::vector<double>>;  // NaN where a cell is no number

// Gives the rows that number the columns, or hold one number throughout, as a merged cell does. Cells in
// which a logger has written 9999 or the like become missing values, in both arguments, with a note.
// Either could be a measurement, so it counts only if a number lies far from the rest of its column.
std::vector<std::size_t> find_placeholders(CsvTable& table, NumberRows& numbers);

}  // namespace finflow
