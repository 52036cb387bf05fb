#include "api/tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "report/table/rows.hpp"

namespace finflow {
namespace {

// Unlike a CSV file, it leaves the numbers of a list unrounded.
std::string unrounded_words(const std::string& column, const Datum& cell) {
  if (const auto* items = std::get_if<std::vector<Datum>>(&cell.value)) {
    std::vector<std::string> words;
    for (const Datum& item : *items) words.push_back(unrounded_words(column, item));
    return fmt::format("{}", fmt::join(words, "; "));
  }
  const auto* measure = std::get_if<Measure>(&cell.value);
  return measure != nullptr && std::isfinite(measure->si) ? fmt::format("{}", measure->si)
                                                          : cell_words(column, cell);
}

TableColumn::Kind kind_of_cells(const std::vector<Datum>& cells) {
  const auto is_flag = [](const Datum& cell) { return std::holds_alternative<bool>(cell.value); };
  const auto has_words = [](const Datum& cell) {
    return std::visit(
        [](const auto& value) {
          return requires { value.size(); };
        },
        cell.value);
  };
  if (std::ranges::any_of(cells, has_words)) return TableColumn::Kind::text;
  return std::ranges::all_of(cells, is_flag) ? TableColumn::Kind::flag : TableColumn::Kind::number;
}

}  // namespace

std::vector<TableColumn> table_of(const std::vector<Record>& rows) {
  std::vector<TableColumn> table;
  for (const auto& [name, cells] : columns_of(rows)) {
    TableColumn& column = table.emplace_back(TableColumn{name, kind_of_cells(cells)});
    for (const Datum& cell : cells) {
      if (column.kind == TableColumn::Kind::text) {
        column.texts.push_back(unrounded_words(name, cell));
      } else {
        column.numbers.push_back(cell.number());
      }
    }
  }
  return table;
}

}  // namespace finflow
