// A spreadsheet's lines of sums or means, which would otherwise pass for more measurements.
#pragma once

#include "base/table/csv_table.hpp"
#include "base/table/records.hpp"

namespace finflow {

// Whether the row begins with a word such as Total or Mean.
bool is_labelled_as_summary(const CsvRecord& record);

// Whether most numbers of the last row, and at least two, are the sums of the cells above them.
// This finds a total in any language, or with no label.
bool ends_with_sums(const CsvTable& table);

}  // namespace finflow
