#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "base/table/csv_table.hpp"
#include "base/table/records.hpp"

namespace finflow {

struct CsvHeader {
  std::vector<CsvColumn> columns;  // without cells
  std::vector<CsvRecord> rows;     // the names, and the units if they have a row

  [[nodiscard]] std::size_t last_line() const { return std::max(rows.front().line, rows.back().line); }
};

// Tells the header, and a units row next to it, from title lines above. Throws InputError if there is none.
CsvHeader find_header(const std::vector<CsvRecord>& sample, char delimiter, const std::string& file);

}  // namespace finflow
