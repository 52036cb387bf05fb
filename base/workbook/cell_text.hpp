// A workbook stores percentages, dates and measures as plain numbers, which only their format tells apart.
#pragma once

#include <string>
#include <string_view>

namespace finflow {

struct CellFormat {
  bool is_date = false;
  int shift = 0;       // the cell shows its value times 10^shift
  std::string unit{};  // the text after the digits
};

// Of a number format that has no code in the file (ECMA-376, part 1, 18.8.30).
CellFormat built_in_format(std::size_t id);

// Of a code such as 0.0%, d/m/yy or 0.0" mm" (18.8.31).
CellFormat format_of_code(std::string_view code);

// The cell as a CSV file would hold it, but with all its digits. A number is written without a decimal mark,
// as in 1234e-3, so it can neither be misread nor sway the reading of numbers that were typed as text.
std::string numeric_cell_text(double value, const CellFormat& format, bool dates_from_1904);

}  // namespace finflow
