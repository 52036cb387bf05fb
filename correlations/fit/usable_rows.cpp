#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <sstream>

#include "base/io/words.hpp"
#include "correlations/fit/table_fit.hpp"

namespace finflow {
namespace {

// Of the column warning_codes. None if one of the row's warnings was stored without its code.
std::vector<std::string> codes_in_cell(std::string cell) {
  std::ranges::replace(cell, ';', ' ');
  std::istringstream words(cell);
  std::vector<std::string> codes;
  for (std::string code; words >> code;) codes.push_back(code);
  if (std::ranges::count(codes, ("quoted_text"_code).name) > 0) codes.clear();
  return codes;
}

bool is_si(const Unit& unit) { return unit.factor == 1 && unit.offset == 0; }

Unit unit_of_name(const std::string& name, const CsvColumn& source, const UnitLookup& to_si) {
  return source.is_named_with_unit(name) ? to_si(source.unit).value_or(Unit{}) : Unit{};
}

std::string without_numbers(std::string text) {
  std::erase_if(text, [](char c) { return c == '.' || (c >= '0' && c <= '9'); });
  return text;
}

}  // namespace

UsableRows::UsableRows(const CsvTable& table, const RowChoice& choice, const std::vector<Expression>& needed)
    : table_(table), choice_(choice), notes_(table.notes), rows_(table.rows()) {
  std::iota(rows_.begin(), rows_.end(), 0);
  if (choice.where) {
    const DataColumn holds = values(*choice.where);
    leave_out({"row_outside_condition"_code, {{"condition", choice.where->text()}}},
              [&](std::size_t i) { return holds[i] == 0 || std::isnan(holds[i]); });
  }
  drop_failed();
  for (const Expression& expression : needed) {
    for (const std::string& name : expression.names()) {
      const DataColumn& numbers = column(name);
      leave_out({"row_without_value"_code, {{"column", name}}},
                [&](std::size_t i) { return std::isnan(numbers[rows_[i]]); });
    }
  }
  note_warned_rows();
}

DataColumn UsableRows::values(const Expression& expression) {
  std::vector<const DataColumn*> sources;
  for (const std::string& name : expression.names()) sources.push_back(&column(name));
  std::vector<double> arguments(sources.size());
  DataColumn results;
  results.reserve(rows_.size());
  for (const std::size_t row : rows_) {
    for (std::size_t a = 0; a < sources.size(); ++a) arguments[a] = (*sources[a])[row];
    results.push_back(expression.evaluate(arguments));
  }
  return results;
}

DataColumn UsableRows::logarithms(const Expression& expression) {
  DataColumn logs = values(expression);
  for (std::size_t i = 0; i < logs.size(); ++i) {
    if (!(logs[i] > 0) || std::isinf(logs[i])) {
      throw InputError(table_.place(rows_[i], expression.text()), "value_unfit_for_power_law"_code,
                       {{"value", logs[i]}, {"finite", std::isfinite(logs[i])}});
    }
    logs[i] = std::log(logs[i]);
  }
  return logs;
}

// The values are in SI, unless the name ends in the column's unit: water_flow_kg_h holds kg/h.
const DataColumn& UsableRows::column(const std::string& name) {
  if (const auto known = columns_.find(name); known != columns_.end()) return known->second;
  const CsvColumn& source = table_.at(name);
  const UnitLookup to_si = choice_.units ? choice_.units(source) : UnitLookup();
  Diagnostics doubts;
  DataColumn numbers =
      column_key(source.name) == "rows" ? row_counts(source, to_si) : table_.numbers(source, to_si, &doubts);
  add_new(notes_, doubts);
  if (to_si) {
    const Unit named = unit_of_name(name, source, to_si);
    for (double& number : numbers) number = number / named.factor - named.offset;
    readings_.emplace_back(name, Diagnostic{"column_read"_code,
                                            {{"column", trim_blanks(source.group + " " + source.name)},
                                             {"how", how_read(name, source, to_si)}}});
  }
  return columns_[name] = std::move(numbers);
}

Diagnostic UsableRows::how_read(const std::string& name, const CsvColumn& source, const UnitLookup& to_si) {
  const std::vector<std::string> units = source.written_units();
  if (units.empty()) return {"read_without_unit"_code, {{"ending", source.doubtful_unit()}}};
  bool is_converted = false;
  bool is_absolute = false;
  bool is_thermal = false;
  for (const std::string& written : units) {
    const std::optional<Unit> unit = to_si(written);
    if (!unit && source.stem.empty())
      add_new(notes_, {{"column_not_converted"_code, {{"column", source.name}, {"unit", written}}}});
    const Unit used = unit.value_or(to_si(source.unit).value_or(Unit{}));
    is_converted = is_converted || !is_si(used);
    is_absolute = is_absolute || used.offset != 0;
    is_thermal = is_thermal || (unit && find_unit(written, Quantity::temperature_difference));
  }
  if (!is_si(unit_of_name(name, source, to_si)))
    return {"read_in_unit_of_name"_code, {{"unit", source.unit}}};
  const bool is_difference = is_thermal && !is_absolute && to_si("C").value_or(Unit{}).offset == 0;
  if (!is_converted && !is_difference) return {"read_as_written"_code, {{"units", units}}};
  return {"read_in_si"_code, {{"units", units}, {"absolute", is_absolute}, {"difference", is_difference}}};
}

// A periodic coil has no number of rows.
DataColumn UsableRows::row_counts(CsvColumn counts, const UnitLookup& to_si) {
  std::vector<int> lines;
  for (std::size_t row = 0; row < counts.cells.size(); ++row) {
    if (lower_case(counts.cells[row]) != "periodic") continue;
    counts.cells[row].clear();
    lines.push_back(table_.lines[row]);
  }
  if (!lines.empty()) {
    add_new(notes_, {lines.size() == table_.rows()
                         ? Diagnostic{"data_of_periodic_coils"_code}
                         : Diagnostic{"data_partly_periodic"_code, {{"lines", table_lines(lines)}}}});
  }
  return table_.numbers(counts, to_si, &notes_);
}

void UsableRows::leave_out(const Diagnostic& reason, const std::function<bool(std::size_t)>& drop) {
  std::vector<std::size_t> kept;
  std::vector<int> lines;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (drop(i)) {
      lines.push_back(table_.lines[rows_[i]]);
    } else {
      kept.push_back(rows_[i]);
    }
  }
  rows_ = std::move(kept);
  if (lines.empty()) return;
  notes_.push_back({"rows_left_out_of_fit"_code,
                    {{"count", lines.size()}, {"reason", reason}, {"lines", table_lines(lines)}}});
}

void UsableRows::drop_failed() {
  const CsvColumn* status = table_.find("status");
  if (status == nullptr) return;
  for (const std::string_view failure :
       {"unsteady", "not_converged", "diverged", "interrupted", "failed", "flagged"}) {
    const auto has_it = [&](std::size_t row) { return column_key(status->cells[row]) == failure; };
    if (!choice_.include_unsteady || failure != "unsteady") {
      leave_out({"row_with_status"_code, {{"status", failure}}},
                [&](std::size_t i) { return has_it(rows_[i]); });
    } else if (const auto count = std::ranges::count_if(rows_, has_it); count > 0) {
      notes_.push_back({"unsteady_rows_fitted"_code, {{"count", count}}});
    }
  }
}

// Quotes the first row with each code. Without codes, cells that differ only in their numbers are of one
// kind.
void UsableRows::note_warned_rows() {
  const CsvColumn* texts = table_.find("warnings");
  const CsvColumn* coded = table_.find("warning_codes");
  if (texts == nullptr) return;
  constexpr std::size_t most_quoted = 6;
  std::set<std::string> kinds;
  Diagnostics quoted;
  std::size_t count = 0;
  bool all_quoted = true;
  for (const std::size_t row : rows_) {
    const std::string& text = texts->cells[row];
    if (text.empty()) continue;
    ++count;
    if (!all_quoted) continue;
    const std::vector<std::string> codes = codes_in_cell(coded != nullptr ? coded->cells[row] : "");
    const std::size_t known = kinds.size();
    kinds.insert(codes.begin(), codes.end());
    if (codes.empty()) kinds.insert(without_numbers(text));
    if (kinds.size() == known) continue;
    all_quoted = quoted.size() < most_quoted;
    if (all_quoted)
      quoted.push_back(
          {"warnings_of_fitted_row"_code, {{"line", table_.lines[row]}, {"codes", codes}, {"text", text}}});
  }
  if (count > 0)
    notes_.push_back({"fitted_rows_have_warnings"_code, {{"count", count}, {"all_quoted", all_quoted}}});
  add_new(notes_, quoted);
}

}  // namespace finflow
