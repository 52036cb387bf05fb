#include "base/table/csv_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "base/io/words.hpp"

namespace finflow {
namespace {

// Whether `key` is the column's name followed by an SI unit, as finflow names its own columns.
bool is_si_name_of(const std::string& key, const CsvColumn& column) {
  constexpr std::array<std::string_view, 15> suffixes{"_m",    "_m2",    "_rad",   "_m3_s",  "_k",
                                                      "_pa",   "_w",     "_s",     "_m_s",   "_kg_s",
                                                      "_w_mk", "_w_m2k", "_kg_m3", "_j_kgk", "_pa_s"};
  const std::string stem = column_key(column.bare_name());
  return !column.unit.empty() && key.starts_with(stem) &&
         std::ranges::find(suffixes, key.substr(stem.size())) != suffixes.end();
}

std::string key_with_unit(const CsvColumn& column) {
  return column_key(column.bare_name() + " " + column.unit);
}

// The tests go from strict to loose, and the first that any column passes decides.
std::vector<const CsvColumn*> columns_named(const CsvTable& table, std::string_view name) {
  const std::string key = column_key(name);
  const std::array<std::function<bool(const CsvColumn&)>, 6> tests{
      [&](const CsvColumn& column) { return column.name == name; },
      [&](const CsvColumn& column) { return column_key(column.name) == key; },
      [&](const CsvColumn& column) { return is_si_name_of(key, column); },
      [&](const CsvColumn& column) { return key_with_unit(column) == key; },
      [&](const CsvColumn& column) { return column_key(column.bare_name()) == key; },
      [&](const CsvColumn& column) { return column_key(column.group + " " + column.name) == key; }};
  std::vector<const CsvColumn*> found;
  for (const auto& fits : tests) {
    for (const CsvColumn& column : table.columns) {
      if (fits(column)) found.push_back(&column);
    }
    if (!found.empty()) break;
  }
  return found;
}

// A degree sign alone leaves it to the heading whether it is of an angle or a temperature.
std::string_view own_unit(const NumberWithUnit& cell, const CsvColumn& column) {
  return cell.unit == "°" && !column.unit.empty() ? "" : cell.unit;
}

struct MarkEvidence {
  bool point = false;
  bool comma = false;

  void gather(const CsvColumn& column, bool with_units) {
    for (const std::string& cell : column.cells) {
      if (cell.find_first_of(".,") == std::string::npos) continue;
      const NumberReadings number = with_units ? read_number_with_unit(cell).number : read_number(cell);
      point = point || (number.with_point && !number.with_comma);
      comma = comma || (number.with_comma && !number.with_point);
    }
  }

  [[nodiscard]] DecimalMark verdict() const {
    if (point == comma) return DecimalMark::unknown;
    return point ? DecimalMark::point : DecimalMark::comma;
  }
};

struct InferredMark {
  DecimalMark mark = DecimalMark::unknown;
  bool is_doubtful = false;  // a point, in a kind of file that spreadsheets write with decimal commas too
};

// For the cell "1,234" or "1.234": the convention of its column, or else of the whole file.
InferredMark infer_decimal_mark(const CsvTable& table, const CsvColumn& column, std::size_t row) {
  if (table.decimal_mark != DecimalMark::unknown) return {table.decimal_mark};
  MarkEvidence evidence;
  evidence.gather(column, true);
  if (evidence.verdict() != DecimalMark::unknown) return {evidence.verdict()};
  if (!evidence.point && !evidence.comma) {
    for (const CsvColumn& other : table.columns) evidence.gather(other, false);
  }
  if (evidence.verdict() != DecimalMark::unknown) {
    return {evidence.verdict(), evidence.point && table.delimiter == ';'};
  }
  const bool has_commas = std::ranges::any_of(
      column.cells, [](const std::string& cell) { return cell.find(',') != std::string::npos; });
  if (!has_commas && !evidence.comma && table.delimiter != ';')
    return {DecimalMark::point, table.delimiter != ','};
  throw InputError(table.place(row, column.name), "ambiguous_decimal_mark"_code,
                   {{"cell", column.cells[row]}});
}

// Turns the cells of one column into numbers, remembering what it has looked up.
class ColumnReader {
 public:
  ColumnReader(const CsvTable& table, const CsvColumn& column, const UnitLookup& to_si, Diagnostics* doubts)
      : table_(table), column_(column), to_si_(to_si), doubts_(doubts) {
    if (to_si && !column.unit.empty()) heading_ = to_si(column.unit);
  }

  double read(std::size_t row) {
    const std::string& text = column_.cells[row];
    const NumberWithUnit cell = read_number_with_unit(text);
    if (!cell.number.is_number()) {
      if (is_missing_value(text)) return std::numeric_limits<double>::quiet_NaN();
      if (text == uncalculated_formula) {
        throw InputError(table_.place(row, column_.name), "uncalculated_formula"_code);
      }
      throw refusal(row, "cell_not_a_number"_code);
    }
    if (cell.number.is_ambiguous() && mark_ == DecimalMark::unknown) {
      const InferredMark inferred = infer_decimal_mark(table_, column_, row);
      mark_ = inferred.mark;
      if (inferred.is_doubtful && doubts_ != nullptr) {
        doubts_->push_back({"decimal_point_assumed"_code, {{"cell", text}, {"column", column_.name}}});
      }
    }
    const bool prefers_comma = mark_ == DecimalMark::comma || !cell.number.with_point;
    const double value =
        (prefers_comma && cell.number.with_comma ? cell.number.with_comma : cell.number.with_point)
            .value_or(0);
    const double si = conversion(row, own_unit(cell, column_)).to_si(value);
    if (!std::isfinite(si)) throw refusal(row, "cell_not_a_number"_code);
    return si;
  }

 private:
  [[nodiscard]] InputError refusal(std::size_t row, const Code& code) const {
    constexpr std::size_t longest_quote = 60;
    return {
        table_.place(row, column_.name), code, {{"cell", beginning_of(column_.cells[row], longest_quote)}}};
  }

  // Then it is no slip of the pen.
  [[nodiscard]] bool is_in_every_cell(std::string_view unit) const {
    const auto has_it = [&](const std::string& cell) { return read_number_with_unit(cell).unit == unit; };
    const std::ptrdiff_t count = std::ranges::count_if(column_.cells, has_it);
    return count > 1 &&
           count + std::ranges::count_if(column_.cells, is_missing_value) == std::ssize(column_.cells);
  }

  // One of the two is often left over from a copied column.
  void compare_with_heading(std::size_t row, const Unit& own) {
    const bool agrees =
        !heading_ || (std::abs(own.factor / heading_->factor - 1) < 1e-9 && own.offset == heading_->offset);
    if (agrees || doubts_ == nullptr || std::exchange(has_told_of_units_, true)) return;
    const std::string_view unit = column_.cells[row].ends_with('%') ? "%" : last_unit_;
    doubts_->push_back(
        {"cell_unit_against_heading"_code,
         {{"column", column_.name}, {"heading", column_.unit}, {"unit", unit}, {"line", table_.lines[row]}}});
  }

  Unit conversion(std::size_t row, std::string_view unit) {
    (unit.empty() ? has_bare_cells_ : has_cells_with_unit_) = true;
    if (!unit.empty() && unit != last_unit_) {
      const std::optional<Unit> found = to_si_ ? to_si_(unit) : std::nullopt;
      if (!found && !(to_si_ && is_in_every_cell(unit))) throw refusal(row, "cell_with_unknown_unit"_code);
      last_unit_ = unit;
      last_conversion_ = found.value_or(heading_.value_or(Unit{}));
      compare_with_heading(row, last_conversion_);
    }
    if (has_bare_cells_ && has_cells_with_unit_ && column_.unit.empty()) {
      throw refusal(row, "some_cells_have_units"_code);
    }
    if (!unit.empty()) return last_conversion_;
    if (!column_.cells[row].ends_with('%')) return heading_.value_or(Unit{});
    constexpr Unit percent{0.01};
    compare_with_heading(row, percent);
    return {};
  }

  const CsvTable& table_;
  const CsvColumn& column_;
  const UnitLookup& to_si_;
  Diagnostics* doubts_;
  std::optional<Unit> heading_;
  std::string_view last_unit_;
  Unit last_conversion_;
  DecimalMark mark_ = DecimalMark::unknown;
  bool has_told_of_units_ = false;
  bool has_bare_cells_ = false;
  bool has_cells_with_unit_ = false;
};

}  // namespace

std::string column_key(std::string_view name) {
  std::string key;
  for (const char c : lower_case(name)) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || static_cast<unsigned char>(c) > 127) {
      key += c;
    } else if (!key.empty() && key.back() != '_') {
      key += '_';
    }
  }
  if (key.ends_with('_')) key.pop_back();
  return key;
}

Diagnostic table_lines(std::vector<int> lines) {
  constexpr std::size_t most_shown = 12;
  const bool more = lines.size() > most_shown;
  if (more) lines.resize(most_shown);
  return {"table_lines"_code,
          {{"lines", Datum(std::vector<Datum>(lines.begin(), lines.end()))}, {"more", more}}};
}

bool CsvColumn::is_named_with_unit(std::string_view used) const {
  const std::string key = column_key(used);
  if (key != column_key(bare_name())) return key == key_with_unit(*this);
  // The heading gives its unit twice, as in "flow_cfm (cfm)". In "T_f (F)" and "d_in (in)" it does not.
  return unit.size() > 1 && unit != "in" && key.ends_with("_" + column_key(unit));
}

std::vector<std::string> CsvColumn::written_units() const {
  std::vector<std::string> units;
  for (const std::string& cell : cells) {
    if (cell.empty()) continue;
    std::string_view written = cell.ends_with('%') ? "%" : "";
    if (written.empty() && cell.find_first_not_of("0123456789.,e+-") != std::string::npos) {
      const NumberWithUnit number = read_number_with_unit(cell);
      if (!number.number.is_number()) continue;
      written = own_unit(number, *this);
    }
    if (written.empty()) written = unit;
    if (!written.empty() && std::ranges::count(units, written) == 0) units.emplace_back(written);
  }
  return units;
}

bool CsvTable::has(std::string_view name) const { return !columns_named(*this, name).empty(); }

const CsvColumn* CsvTable::find(std::string_view name) const {
  const std::vector<const CsvColumn*> found = columns_named(*this, name);
  if (found.size() < 2) return found.empty() ? nullptr : found.front();
  const CsvColumn& first = *found[0];
  const CsvColumn& second = *found[1];
  std::vector<std::string> longer_names;
  if (first.group != second.group) {
    longer_names = {column_key(first.group + " " + first.name), column_key(second.group + " " + second.name)};
  } else if (first.unit != second.unit) {
    longer_names = {key_with_unit(first), key_with_unit(second)};
  }
  throw InputError({.file = file, .key = std::string(name)}, "ambiguous_column"_code,
                   {{"first", &first - columns.data() + 1},
                    {"second", &second - columns.data() + 1},
                    {"with_units", longer_names}});
}

const CsvColumn& CsvTable::at(std::string_view name) const {
  if (const CsvColumn* column = find(name)) return *column;
  std::vector<std::string> known;
  for (const CsvColumn& column : columns) {
    if (!column.name.empty()) known.push_back(column_key(column.name));
  }
  // Any two-letter name is near every other.
  const bool is_long = name.size() > 2;
  const Diagnostic hint = is_long ? suggestion(column_key(name), known)
                                  : Diagnostic("columns_here"_code, {{"known", enumeration(known)}});
  throw InputError({.file = file, .key = std::string(name)}, "no_such_column"_code,
                   {{"hint", hint},
                    {"is_near", is_long && nearest_word(column_key(name), known)},
                    {"elsewhere", elsewhere}});
}

std::vector<double> CsvTable::numbers(const CsvColumn& column, const UnitLookup& to_si,
                                      Diagnostics* doubts) const {
  ColumnReader reader(*this, column, to_si, doubts);
  std::vector<double> values(rows());
  for (std::size_t row = 0; row < rows(); ++row) values[row] = reader.read(row);
  return values;
}

Place CsvTable::place(std::size_t row, const std::string& column) const { return {file, lines[row], column}; }

}  // namespace finflow
