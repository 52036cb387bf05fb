#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/input/table.hpp"
#include "rating/coil/reduction.hpp"

namespace finflow {

struct ReadingRow {
  int line = 0;
  RigReading reading;
  std::string problem;  // why it cannot be reduced
};

struct Readings {
  std::vector<ReadingRow> rows;
  bool carries_water = false;
  std::vector<std::string> notes;  // on columns and rows that were passed over
};

// The rig's CSV file or workbook. A `sheet` replaces reduce.sheet.
// `root` is the coil file, which may rename its columns and give what it lacks.
Readings read_readings(const std::filesystem::path& file, const std::string& sheet, const Table& root);

}  // namespace finflow
