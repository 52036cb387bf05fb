#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/table/number.hpp"
#include "base/units/units.hpp"

namespace finflow {

inline constexpr std::size_t max_csv_mebibytes = 512;
inline constexpr std::size_t max_csv_rows = 5'000'000;
inline constexpr std::size_t max_csv_columns = 1000;
inline constexpr std::size_t max_csv_cells = 60'000'000;

// Stands in a cell of a workbook whose formula has no stored result.
inline constexpr const char* uncalculated_formula = "=(not calculated)";

struct CsvColumn {
  std::string name;  // without the unit
  std::string unit;  // from "name (unit)", "name [unit]" or a units row; may be empty
  std::vector<std::string> cells{};
};

// Gives nothing for a unit that it does not know.
using UnitLookup = std::function<std::optional<Unit>(std::string_view unit)>;

// The cells of a delimited file, as text. Errors are InputError, with file, line and column.
struct CsvTable {
  std::string file;
  std::vector<CsvColumn> columns;
  std::vector<int> lines;                           // of each row
  Diagnostics notes;                                // on rows that were passed over, such as totals
  DecimalMark decimal_mark = DecimalMark::unknown;  // set it to settle cells such as "1,234"
  char delimiter = ',';
  std::optional<Diagnostic> elsewhere{};  // how to reach other sheets, where a missing column may be

  [[nodiscard]] std::size_t rows() const { return lines.size(); }

  // Ignores letter case and punctuation unless they tell columns apart. "fin_pitch_m" also finds
  // "Fin pitch [mm]". Null when there is no such column; refuses a name that fits several.
  [[nodiscard]] const CsvColumn* find(std::string_view name) const;

  // As find(), but refuses a missing column, naming the nearest.
  [[nodiscard]] const CsvColumn& at(std::string_view name) const;

  // NaN for a missing value; refuses other text. With `to_si`, a cell's own unit or else the column's is
  // converted; a column's unit that it does not know is taken for a remark, as in "Nu (measured)".
  // A guess at the decimal mark that the user should check is added to `doubts`.
  [[nodiscard]] std::vector<double> numbers(const CsvColumn& column, const UnitLookup& to_si = {},
                                            Diagnostics* doubts = nullptr) const;

  [[nodiscard]] Place place(std::size_t row, const std::string& column) const;
};

// Finds the encoding, delimiter, header and units by itself; see docs/reference/commands.md.
CsvTable read_csv(const std::filesystem::path& file);

// With `is_sheet`, the text is a workbook's cells joined by commas, and those beyond the header are passed
// over.
CsvTable parse_csv(std::string_view text, const std::string& file, bool is_sheet = false);

// Lower case, with "_" for each run of other ASCII characters than letters and digits.
std::string column_key(std::string_view name);

// A number that is not finite is written as an empty cell.
using CsvCell = std::variant<std::string, double>;

// One line of RFC 4180 CSV, with its "\n". Numbers have 12 digits and a decimal point in any locale.
// Text that a spreadsheet would run as a formula gets a leading apostrophe, which read_csv takes off.
std::string csv_line(const std::vector<CsvCell>& cells);

std::string csv_text(const std::vector<std::string>& header, const std::vector<std::vector<CsvCell>>& rows);

}  // namespace finflow
