#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/input/table.hpp"
#include "rating/coil/reduction.hpp"

namespace finflow {

struct Readings {
  std::vector<ReadingRow> rows;
  bool carries_water = false;
  Diagnostics notes;     // on columns and rows that were passed over
  Diagnostics warnings;  // of cells that may have been misread
};

// `named` is the file on the command line, which replaces reduce.readings; it may be empty.
std::filesystem::path readings_file(const std::string& named, const Table& rules);

// The rig's CSV file or workbook. A `sheet` replaces reduce.sheet.
// `root` is the coil file, which may rename its columns and give what it lacks.
Readings read_readings(const std::filesystem::path& file, const std::string& sheet, const Table& root);

}  // namespace finflow
