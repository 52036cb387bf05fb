#include <algorithm>
#include <functional>
#include <set>

#include "base/io/words.hpp"
#include "base/table/records.hpp"
#include "base/units/unit_table.hpp"

namespace finflow {
namespace {

bool holds_number(const std::string& field) {
  const NumberWithUnit cell = read_number_with_unit(field);
  constexpr std::size_t longest_unit = 14;
  return cell.number.is_number() && cell.unit.size() <= longest_unit;
}

// The columns with numbers in them where data must be: the lower half of the sample, less its notes.
std::vector<std::size_t> numeric_columns(const std::vector<CsvRecord>& sample) {
  std::vector<int> balance;
  bool data_began = false;
  for (std::size_t r = 0; r < sample.size(); ++r) {
    const std::vector<std::string>& fields = sample[r].fields;
    if (sample[r].is_comment || std::ranges::none_of(fields, holds_number)) continue;
    if (!data_began && 2 * r >= sample.size()) {
      balance.clear();
      data_began = true;
    }
    balance.resize(std::max(balance.size(), fields.size()));
    for (std::size_t c = 0; c < fields.size(); ++c) {
      if (!is_missing_value(fields[c])) balance[c] += holds_number(fields[c]) ? 1 : -1;
    }
  }
  std::vector<std::size_t> columns;
  for (std::size_t c = 0; c < balance.size(); ++c) {
    if (balance[c] > 0) columns.push_back(c);
  }
  return columns;
}

// What a row holds in the numeric columns.
struct RowContents {
  std::size_t columns = 0;
  std::size_t numbers = 0;
  std::size_t words = 0;

  RowContents(const CsvRecord& record, const std::vector<std::size_t>& numeric) : columns(numeric.size()) {
    for (const std::size_t c : numeric) {
      if (c >= record.fields.size() || is_missing_value(record.fields[c])) continue;
      ++(holds_number(record.fields[c]) ? numbers : words);
    }
  }

  [[nodiscard]] bool could_be_names() const { return 2 * words > columns && 4 * numbers < words; }
  [[nodiscard]] bool could_be_data() const { return numbers > words; }
};

bool is_bracketed(std::string_view text) {
  return (text.starts_with('(') && text.ends_with(')')) || (text.starts_with('[') && text.ends_with(']'));
}

// At the end of a name these are as likely a subscript: collar, fluid, inlet, mean, radiation.
bool is_unit_or_symbol(std::string_view word) {
  static const std::vector<std::string> words = split_at("in min bar atm rad cp hp tr of c f r l h", " ");
  return std::ranges::count(words, lower_case(word)) > 0;
}

// A known unit, or made of the symbols of common units and nothing else.
bool is_spelt_like_unit(std::string_view text) {
  static const std::set<std::string, std::less<>> symbols{
      "m",    "mm",   "cm",   "um",   "in",   "inch", "inches", "ft",   "mil",
      "k",    "c",    "f",    "degc", "degf", "deg",  "rad",    "pa",   "kpa",
      "mpa",  "hpa",  "bar",  "mbar", "psi",  "psia", "atm",    "inh",  "mmh",
      "o",    "mmhg", "inhg", "wg",   "wc",   "s",    "sec",    "min",  "h",
      "hr",   "kg",   "g",    "lb",   "lbm",  "l",    "cfm",    "gpm",  "lpm",
      "fpm",  "fpi",  "w",    "kw",   "mw",   "btu",  "j",      "kj",   "mk",
      "kgk",  "pas",  "n",    "hz",   "rpm",  "unit", "units",  "none", "dimensionless",
      "volt", "rh",   "ppm",  "ms",   "mph",  "fps",  "btuh",   "mbh",  "lbs",
      "gal"};
  std::string word;
  for (const char c : lower_case(text) + " ") {
    if (c >= 'a' && c <= 'z') {
      word += c;
      continue;
    }
    if (!word.empty() && !symbols.contains(word)) return is_known_unit(text);
    word.clear();
  }
  return true;
}

// A cell that is merged with the one above repeats it.
bool repeats_cell(const CsvRecord& record, const CsvRecord& other, std::size_t column) {
  return column < other.fields.size() && other.fields[column] == record.fields[column];
}

bool could_be_units(const CsvRecord& record, const CsvRecord& names,
                    const std::vector<std::size_t>& numeric) {
  std::size_t like_units = 0;
  std::size_t unlike_units = 0;
  bool more_than_ones = false;
  for (const std::size_t c : numeric) {
    if (c >= record.fields.size() || record.fields[c].empty() || repeats_cell(record, names, c)) continue;
    const std::string& field = record.fields[c];
    if (field != "1" && holds_number(field)) return false;
    more_than_ones = more_than_ones || field != "1";
    ++(is_bracketed(field) || is_spelt_like_unit(field) ? like_units : unlike_units);
  }
  return more_than_ones && like_units > 2 * unlike_units;
}

// Above the names, single letters such as "N,F" are more likely a second row of names.
bool is_surely_units(const CsvRecord& record, const std::vector<std::size_t>& numeric) {
  return could_be_units(record, {}, numeric) && std::ranges::all_of(record.fields, is_spelt_like_unit) &&
         std::ranges::any_of(numeric, [&](std::size_t c) {
           return c < record.fields.size() && record.fields[c].size() > 1 && record.fields.size() > 1;
         });
}

std::string bare_unit(std::string_view text) {
  if (is_bracketed(text)) text = trim_blanks(text.substr(1, text.size() - 2));
  return is_missing_value(text) || text == "1" || lower_case(text) == "dimensionless" ? ""
                                                                                      : std::string(text);
}

// "fin_pitch_mm", "Fp/mm" or "Gas °C". Such a name stays whole, as the user knows it.
CsvColumn with_unit_of_ending(std::string_view heading) {
  constexpr std::size_t longest_unit = 16;
  CsvColumn column{std::string(heading), ""};
  for (std::size_t at = heading.size() - std::min(heading.size(), longest_unit); at < heading.size(); ++at) {
    if (at == 0 || std::string_view("_ /,").find(heading[at]) == std::string_view::npos) continue;
    const std::string_view stem = trim_blanks(heading.substr(0, at));
    std::string ending(trim_blanks(heading.substr(at + 1)));
    std::ranges::replace(ending, '_', '/');
    const bool is_clear = (ending.size() > 1 || ending == "%") && !is_unit_or_symbol(ending);
    if (!is_clear || column_key(stem).ends_with("_per") || !is_known_unit(ending)) continue;
    column.stem = stem;
    column.unit = ending;
    break;
  }
  return column;
}

// "T (°C) inlet" or "Flow [kg/h] (measured)".
std::optional<CsvColumn> with_inner_unit(std::string_view heading) {
  const std::size_t open = heading.find_first_of("([");
  if (open == std::string_view::npos || open == 0 || heading[open - 1] == '/') return std::nullopt;
  const std::size_t close = heading.find(heading[open] == '(' ? ')' : ']', open);
  if (close == std::string_view::npos || close + 1 == heading.size()) return std::nullopt;
  const std::string_view unit = trim_blanks(heading.substr(open + 1, close - open - 1));
  if (heading[close + 1] != ' ' || !is_known_unit(unit)) return std::nullopt;
  return CsvColumn{std::string(trim_blanks(heading.substr(0, open))).append(heading.substr(close + 1)),
                   std::string(unit)};
}

// "Fp (mm)", "h [W/(m2 K)]", "Fp / mm" or "Fp, mm".
CsvColumn split_heading(std::string_view heading) {
  if (const std::optional<CsvColumn> column = with_inner_unit(heading)) return *column;
  if (heading.ends_with(')') || heading.ends_with(']')) {
    const char close = heading.back();
    const char open = close == ')' ? '(' : '[';
    int depth = 0;
    for (std::size_t at = heading.size() - 1; at > 0; --at) {
      depth += static_cast<int>(heading[at] == close) - static_cast<int>(heading[at] == open);
      if (depth > 0) continue;
      if (heading[at - 1] == '/') break;
      return {std::string(trim_blanks(heading.substr(0, at))), bare_unit(heading.substr(at))};
    }
  }
  for (const std::string_view separator : {" / ", ", ", " in "}) {
    const std::size_t at = heading.rfind(separator);
    if (at == std::string_view::npos) continue;
    const std::string_view unit = heading.substr(at + separator.size());
    if (is_spelt_like_unit(unit)) return {std::string(heading.substr(0, at)), bare_unit(unit)};
  }
  return with_unit_of_ending(heading);
}

// Where blanks part the cells, they also part a name from its unit, and the words of "[W/(m2 K)]".
std::vector<std::string> with_brackets_joined(const std::vector<std::string>& words, bool to_names) {
  std::vector<std::string> joined;
  std::ptrdiff_t depth = 0;
  for (const std::string& word : words) {
    if (!joined.empty() && (depth > 0 || (to_names && word.find_first_of("([") == 0))) {
      joined.back() += " " + word;
    } else {
      joined.push_back(word);
    }
    depth += std::ranges::count_if(word, [](char c) { return c == '(' || c == '['; }) -
             std::ranges::count_if(word, [](char c) { return c == ')' || c == ']'; });
  }
  return joined;
}

// `rows` are the names, and then any units.
CsvHeader header_from(std::vector<CsvRecord> rows, char delimiter) {
  CsvHeader header{.columns = {}, .rows = std::move(rows)};
  const auto cells = [&](const CsvRecord& row, bool are_names) {
    return delimiter == ' ' ? with_brackets_joined(row.fields, are_names) : row.fields;
  };
  const std::vector<std::string> headings = cells(header.rows.front(), true);
  for (const std::string& heading : headings) header.columns.push_back(split_heading(heading));
  if (header.rows.size() == 2) {
    const std::vector<std::string> units = cells(header.rows.back(), false);
    for (std::size_t c = 0; c < std::min(units.size(), header.columns.size()); ++c) {
      if (const std::string unit = bare_unit(units[c]);
          !unit.empty() && units[c] != headings[c] && unit != header.columns[c].unit) {
        header.columns[c] = {headings[c], unit};
      }
    }
  }
  return header;
}

// The row above the names is their upper tier if it has merged cells, unless it is a title over them all.
// A unit in it goes to the columns below that have none.
void add_groups(CsvHeader& header, const CsvRecord& above, const std::vector<std::size_t>& numeric) {
  const CsvRecord& names = header.rows.front();
  const std::vector<std::string>& groups = above.fields;
  bool has_merged_cells = false;
  for (std::size_t c = 0; c < groups.size(); ++c) {
    const bool repeats = (c > 0 && groups[c] == groups[c - 1]) || repeats_cell(above, names, c);
    has_merged_cells = has_merged_cells || (repeats && !groups[c].empty());
  }
  const auto is_under_last = [&](std::size_t c) { return c < groups.size() && groups[c] == groups.back(); };
  const bool is_title = std::ranges::all_of(numeric, is_under_last);
  if (above.line + 1 != names.line || above.is_comment || !has_merged_cells || is_title) return;
  for (std::size_t c = 0; c < std::min(groups.size(), header.columns.size()); ++c) {
    if (repeats_cell(above, names, c)) continue;
    const CsvColumn group = split_heading(groups[c]);
    CsvColumn& column = header.columns[c];
    column.group = group.bare_name();
    if (column.name.empty()) column.name = group.name;
    // "Re [-]" has said that it has no unit.
    const bool is_silent =
        c >= names.fields.size() || column.name == names.fields[c] || names.fields[c].empty();
    const bool has_unit_cell = header.rows.size() == 2 && c < header.rows.back().fields.size() &&
                               !header.rows.back().fields[c].empty() &&
                               !repeats_cell(header.rows.back(), names, c);
    if (column.unit.empty() && is_silent && !has_unit_cell) column.unit = group.unit;
  }
  header.rows.push_back(above);
}

}  // namespace

std::string CsvColumn::doubtful_unit() const {
  const std::size_t comma = name.rfind(", ");
  if (comma != std::string::npos) return name.substr(comma + 2);
  const std::size_t at = name.find_last_of("_ /");
  return at != std::string::npos && is_unit_or_symbol(name.substr(at + 1)) ? name.substr(at + 1) : "";
}

CsvHeader find_header(std::vector<CsvRecord> sample, char delimiter, const std::string& file) {
  if (sample.empty()) throw InputError({file}, "empty_table"_code);
  // Such a row is neither names nor units, and may stand between the two.
  sample.erase(std::remove_if(sample.begin() + 1, sample.end(), std::mem_fn(&CsvRecord::numbers_columns)),
               sample.end());
  const std::vector<std::size_t> numeric = numeric_columns(sample);
  if (numeric.empty()) return header_from({sample.front()}, delimiter);

  // The last row of names before the data begin. A comment serves only where there is no other.
  std::vector<CsvRecord> found;
  for (std::size_t r = 0; r < sample.size(); ++r) {
    const RowContents contents(sample[r], numeric);
    const bool follows_names = found.size() == 1 && found.front().line == sample[r - 1].line;
    if (follows_names && could_be_units(sample[r], found.front(), numeric)) {
      found.push_back(sample[r]);
    } else if (contents.could_be_names() && !(sample[r].is_banner() && !found.empty())) {
      if (!sample[r].is_comment || found.empty() || found.front().is_comment) found = {sample[r]};
    } else if (contents.could_be_data() && !sample[r].is_comment && (!found.empty() || contents.words == 0)) {
      // Numbers among the title lines, as in "2024,3", fill fewer columns than data do.
      if (!found.empty() || 2 * contents.numbers > contents.columns) break;
    }
  }
  if (!found.empty()) {
    const auto names = std::ranges::find(sample, found.front().line, &CsvRecord::line);
    const bool has_row_above = names != sample.begin();
    const bool has_units_above = has_row_above && found.size() == 1 && is_surely_units(names[-1], numeric);
    if (has_units_above) found.push_back(names[-1]);
    CsvHeader header = header_from(found, delimiter);
    if (has_row_above && !has_units_above && delimiter != ' ') add_groups(header, names[-1], numeric);
    return header;
  }
  if (RowContents(sample.front(), numeric).numbers == 0) return header_from({sample.front()}, delimiter);
  throw InputError({file, static_cast<int>(sample.front().line)}, "no_header_row"_code);
}

}  // namespace finflow
