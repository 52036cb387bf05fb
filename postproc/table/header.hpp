#pragma once

#include <string>
#include <vector>

#include "postproc/table/csv_table.hpp"
#include "postproc/table/records.hpp"

namespace finflow::postproc {

struct CsvHeader {
  std::vector<CsvColumn> columns;  // without cells
  std::vector<Record> rows;        // the names, and the units if they have a row
};

// Tells the header, and a units row under it, from title lines above. Throws InputError if there is none.
CsvHeader find_header(const std::vector<Record>& sample, const std::string& file);

}  // namespace finflow::postproc
