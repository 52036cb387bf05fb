#include "report/table/rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "base/table/csv_table.hpp"
#include "base/units/unit_table.hpp"
#include "report/text/text.hpp"

namespace finflow {
namespace {

constexpr std::string_view fin_density_column = "fins_per_m";

Datum codes_in(const Datum& warnings) {
  std::vector<std::string> codes;
  if (const auto* all = std::get_if<std::vector<Diagnostic>>(&warnings.value)) {
    for (const Diagnostic& warning : *all) codes.push_back(warning.code.name);
  }
  return codes;
}

// Angles are in radians in both systems.
ShownKey converted_key(const std::string& column) {
  const ShownKey key = shown_key(column);
  return key.as == Shown::angle ? ShownKey{column} : key;
}

std::string column_header(const std::string& column, const Display& display) {
  if (!display.is_us()) return column;
  const auto [name, as] = converted_key(column);
  return column == fin_density_column ? "fins_per_inch" : printed_label(display, name, as, Typeface::plain);
}

// Nothing if the number stays as it is in SI. Ten digits hide the rounding of the conversion.
std::optional<double> converted_number(const std::string& column, double si, const Display& display) {
  if (!display.is_us() || !std::isfinite(si)) return std::nullopt;
  const bool is_per_metre = column == fin_density_column;
  const Shown as = converted_key(column).as;
  if (as == Shown::number && !is_per_metre) return std::nullopt;
  double value = is_per_metre ? si * unit_size::inch : display.number(si, as);
  const std::string digits = fmt::format("{:.10g}", value);
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

CsvCell written_cell(const std::string& column, const Datum& cell, const Display& display) {
  if (!std::holds_alternative<Measure>(cell.value) && !std::holds_alternative<std::int64_t>(cell.value))
    return cell_words(column, cell, display);
  return converted_number(column, cell.number(), display).value_or(cell.number());
}

}  // namespace

void update_row(Record& row, const Record& entries) {
  for (const Entry& entry : entries) {
    if (const auto found = std::ranges::find(row, entry.name, &Entry::name); found != row.end()) {
      *found = entry;
    } else {
      row.push_back(entry);
    }
  }
}

Record shared_entries(const std::vector<Record>& rows) {
  Record shared = rows.front();
  for (const Record& row : rows)
    std::erase_if(shared, [&](const Entry& entry) { return std::ranges::find(row, entry) == row.end(); });
  return shared;
}

std::vector<CellColumn> columns_of(const std::vector<Record>& rows) {
  std::vector<CellColumn> columns;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    std::size_t place = 0;  // rows mostly have their names in the same order
    for (const auto& [name, datum] : rows[r]) {
      if (place >= columns.size() || columns[place].name != name)
        place = std::ranges::find(columns, name, &CellColumn::name) - columns.begin();
      if (place == columns.size()) columns.push_back({name, std::vector<Datum>(rows.size())});
      columns[place++].cells[r] = datum;
    }
  }
  CellColumn codes{"warning_codes"};
  std::erase_if(columns, [&](const CellColumn& column) { return column.name == codes.name; });
  if (const auto found = std::ranges::find(columns, "warnings", &CellColumn::name); found != columns.end()) {
    for (const Datum& warnings : found->cells) codes.cells.push_back(codes_in(warnings));
    columns.push_back(codes);
  }
  return columns;
}

std::string cell_words(const std::string& column, const Datum& cell, const Display& display,
                       const char* format) {
  if (std::holds_alternative<std::monostate>(cell.value)) return "";
  if (const auto* flag = std::get_if<bool>(&cell.value)) return *flag ? "true" : "false";
  if (const auto* measure = std::get_if<Measure>(&cell.value)) {
    if (const auto converted = converted_number(column, measure->si, display))
      return fmt::format("{:.10g}", *converted);
    return std::isfinite(measure->si) ? fmt::format(fmt::runtime(format), measure->si) : "";
  }
  if (const auto* items = std::get_if<std::vector<Datum>>(&cell.value)) {
    std::vector<std::string> words;
    for (const Datum& item : *items) words.push_back(cell_words(column, item, display, format));
    return fmt::format("{}", fmt::join(words, "; "));
  }
  // Each piece of advice ends with its own full stop.
  return Text(column == "advice" ? "{/ }" : "{}", cell).printed(display);
}

std::string table_csv(const std::vector<Record>& rows, const Display& display) {
  std::vector<std::string> header;
  std::vector<std::vector<CsvCell>> lines(rows.size());
  for (const auto& [name, cells] : columns_of(rows)) {
    header.push_back(column_header(name, display));
    for (std::size_t r = 0; r < rows.size(); ++r) lines[r].push_back(written_cell(name, cells[r], display));
  }
  return csv_text(header, lines);
}

void stage_csv(StagedFiles& staged, const std::filesystem::path& file, const std::vector<Record>& rows,
               const Display& display, bool is_main) {
  if (is_main) {
    staged.add_main(file, table_csv(rows));
  } else {
    staged.add(file, table_csv(rows));
  }
  const std::filesystem::path copy = file.parent_path() / (file.stem().string() + "-us.csv");
  if (display.is_us()) {
    staged.add(copy, table_csv(rows, display));
  } else {
    std::filesystem::remove(copy);
  }
}

}  // namespace finflow
