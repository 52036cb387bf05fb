#pragma once

#include <string>
#include <variant>
#include <vector>

namespace finflow {

// A number that is not finite is written as an empty cell.
using CsvCell = std::variant<std::string, double>;

// One line of RFC 4180 CSV, with its "\n". Numbers have 12 digits and a decimal point in any locale.
// Text that a spreadsheet would run as a formula gets a leading apostrophe, which read_csv takes off.
std::string csv_line(const std::vector<CsvCell>& cells);

std::string csv_text(const std::vector<std::string>& header, const std::vector<std::vector<CsvCell>>& rows);

}  // namespace finflow
