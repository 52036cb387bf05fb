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
  std::string name;  // without a unit that is set off from it
  std::string unit;  // from "name (unit)", "name [unit]", "name_unit", a units row or the group; may be empty
  std::vector<std::string> cells{};
  std::string stem{};   // if the name itself ends in the unit, what comes before that
  std::string group{};  // the heading above the name, in a header of two tiers

  [[nodiscard]] const std::string& bare_name() const { return stem.empty() ? name : stem; }

  // Whether this name for the column ends in its unit, as water_flow_kg_h does for "Water flow (kg/h)".
  [[nodiscard]] bool is_named_with_unit(std::string_view used) const;

  // The units of the cells, each once: their own, or else the column's. A bare number has none.
  [[nodiscard]] std::vector<std::string> written_units() const;

  // The end of the name if it could be a unit but as well a symbol, as in t_c, t_in and h_bar; else empty.
  [[nodiscard]] std::string doubtful_unit() const;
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

  // Whether find() gives a column, or refuses the name for fitting several.
  [[nodiscard]] bool has(std::string_view name) const;

  // As find(), but refuses a missing column, naming the nearest.
  [[nodiscard]] const CsvColumn& at(std::string_view name) const;

  // NaN for a missing value; refuses other text. With `to_si`, a cell's own unit or else the column's is
  // converted; a unit of the column, or of all its cells, that it does not know is taken for a remark, as in
  // "Nu (measured)". A guess at the decimal mark, and a cell whose unit is not its heading's, go to `doubts`.
  [[nodiscard]] std::vector<double> numbers(const CsvColumn& column, const UnitLookup& to_si = {},
                                            Diagnostics* doubts = nullptr) const;

  [[nodiscard]] Place place(std::size_t row, const std::string& column) const;
};

// Finds the encoding, delimiter, header and units by itself; see docs/reference/commands.md.
CsvTable read_csv(const std::filesystem::path& file);

// What a workbook says about a sheet, besides its cells.
struct SheetLayout {
  std::vector<std::size_t> totals;  // lines
};

// With a `sheet`, the text is its cells joined by commas, and those beyond the header are passed over.
CsvTable parse_csv(std::string_view text, const std::string& file, const SheetLayout* sheet = nullptr);

// As a detail of a note: the first few of these lines.
Diagnostic table_lines(std::vector<int> lines);

// Lower case, with "_" for each run of other ASCII characters than letters and digits.
std::string column_key(std::string_view name);

// A number that is not finite is written as an empty cell.
using CsvCell = std::variant<std::string, double>;

// One line of RFC 4180 CSV, with its "\n". Numbers have 12 digits and a decimal point in any locale.
// Text that a spreadsheet would run as a formula gets a leading apostrophe, which read_csv takes off.
std::string csv_line(const std::vector<CsvCell>& cells);

std::string csv_text(const std::vector<std::string>& header, const std::vector<std::vector<CsvCell>>& rows);

}  // namespace finflow
