#include "base/table/converted_csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <vector>

#include "base/units/unit_table.hpp"

namespace finflow {
namespace {

// Removes the first line from `csv`, and gives its cells with their quotes.
std::vector<std::string_view> take_written_cells(std::string_view& csv) {
  std::vector<std::string_view> cells;
  bool in_quotes = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at < csv.size(); ++at) {
    in_quotes = in_quotes != (csv[at] == '"');
    if (in_quotes || (csv[at] != ',' && csv[at] != '\n')) continue;
    cells.push_back(csv.substr(start, at - start));
    start = at + 1;
    if (csv[at] == '\n') break;
  }
  csv.remove_prefix(start > 0 ? start : csv.size());
  return cells;
}

// A cell holds one number, a list of numbers, or sentences.
std::string converted_cell(std::string_view cell, std::string_view column, const Display& display) {
  const bool per_metre = column == "fins_per_m";
  const Shown as = shown_key(column).as;
  if (as == Shown::number && !per_metre) {
    return cell.starts_with('"') ? '"' + display.restated(cell.substr(1)) : display.restated(cell);
  }
  std::string text;
  while (!cell.empty()) {
    double si = 0;
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), si);
    if (error == std::errc{}) {
      text += fmt::format("{:.10g}", per_metre ? si * unit_size::inch : display.number(si, as));
      cell.remove_prefix(static_cast<std::size_t>(end - cell.data()));
    } else {
      text += cell.front();
      cell.remove_prefix(1);
    }
  }
  return text;
}

}  // namespace

std::string converted_csv(std::string_view si_csv, const Display& display) {
  if (!display.is_us()) return std::string(si_csv);
  const std::vector<std::string_view> columns = take_written_cells(si_csv);
  std::string text;
  for (const std::string_view column : columns) {
    const ShownKey key = shown_key(column);
    text += (column == "fins_per_m" ? "fins_per_inch" : display.label(key.name, key.as)) + ",";
  }
  while (!text.empty()) {
    text.back() = '\n';
    const std::vector<std::string_view> cells = take_written_cells(si_csv);
    if (cells.empty()) break;
    for (std::size_t index = 0; index < cells.size(); ++index) {
      text += converted_cell(cells[index], columns.at(index), display) + ",";
    }
  }
  return text;
}

void stage_us_copy(StagedFiles& staged, const std::filesystem::path& si_file, std::string_view si_csv,
                   const Display& display) {
  const std::filesystem::path copy = si_file.parent_path() / (si_file.stem().string() + "-us.csv");
  if (display.is_us()) {
    staged.add(copy, converted_csv(si_csv, display));
  } else {
    std::filesystem::remove(copy);
  }
}

}  // namespace finflow
