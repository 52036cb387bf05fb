#include "report/table/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace finflow {
namespace {

using Kind = TableColumn::Kind;

std::string text_of_entry(const nlohmann::ordered_json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (!value.is_array()) return value.is_null() ? "" : value.dump();
  std::string text;
  for (const nlohmann::ordered_json& item : value) text += (text.empty() ? "" : "; ") + text_of_entry(item);
  return text;
}

void pad_column(TableColumn& column, std::size_t rows) {
  if (column.kind == Kind::text) {
    column.texts.resize(rows);
  } else if (column.numbers.size() < rows) {
    column.kind = Kind::number;  // a flag cannot be missing
    column.numbers.resize(rows, NAN);
  }
}

void add_entry(TableColumn& column, const nlohmann::ordered_json& value) {
  if (column.kind != Kind::text && (value.is_string() || value.is_array())) {
    for (const double number : column.numbers) {
      column.texts.push_back(std::isnan(number) ? "" : fmt::format("{}", number));
    }
    column.numbers.clear();
    column.kind = Kind::text;
  }
  if (column.kind == Kind::text) {
    column.texts.push_back(text_of_entry(value));
  } else if (value.is_boolean()) {
    if (column.numbers.empty()) column.kind = Kind::flag;
    column.numbers.push_back(value.get<bool>() ? 1 : 0);
  } else {
    column.kind = Kind::number;
    column.numbers.push_back(value.is_number() ? value.get<double>() : NAN);
  }
}

}  // namespace

void add_table_row(std::vector<TableColumn>& table, const nlohmann::ordered_json& row) {
  const std::size_t rows = table.empty() ? 0 : table.front().numbers.size() + table.front().texts.size();
  std::size_t place = 0;  // rows mostly have their keys in the same order
  for (const auto& entry : row.items()) {
    if (entry.value().is_object()) continue;
    if (place >= table.size() || table[place].name != entry.key()) {
      place = std::ranges::find(table, entry.key(), &TableColumn::name) - table.begin();
    }
    if (place == table.size()) pad_column(table.emplace_back(TableColumn{entry.key()}), rows);
    add_entry(table[place++], entry.value());
  }
  for (TableColumn& column : table) pad_column(column, rows + 1);
}

std::vector<TableColumn> table_of_rows(const std::vector<nlohmann::ordered_json>& rows) {
  std::vector<TableColumn> table;
  for (const nlohmann::ordered_json& row : rows) add_table_row(table, row);
  return table;
}

}  // namespace finflow
