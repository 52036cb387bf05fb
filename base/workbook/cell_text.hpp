// A workbook stores percentages and dates as plain numbers, which only their format tells apart.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace finflow {

enum class CellFormat : std::uint8_t { number, percentage, date };

// Of a number format that has no code in the file (ECMA-376, part 1, 18.8.30).
CellFormat built_in_format(std::size_t id);

// Of a code such as "0.0%" or "d/m/yy".
CellFormat format_of_code(std::string_view code);

// The cell as a CSV file would hold it, but with all its digits. A number is written without a decimal mark,
// as in 1234e-3, so it can neither be misread nor sway the reading of numbers that were typed as text.
std::string numeric_cell_text(double value, CellFormat format, bool dates_from_1904);

}  // namespace finflow
