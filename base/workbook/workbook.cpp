// SpreadsheetML (ECMA-376, part 1, clause 18). A sheet is rewritten as CSV with one line for each row, so
// that headers, units, totals and limits are treated alike in both.
#include "base/workbook/workbook.hpp"

#include <algorithm>
#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <cmath>
#include <fstream>
#include <map>

#include "base/io/text_file.hpp"
#include "base/io/words.hpp"
#include "base/workbook/cell_text.hpp"
#include "base/workbook/package.hpp"

namespace finflow {
namespace {

template <typename Number>
std::optional<Number> stored_number(std::string_view text) {
  text = trimmed(text);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

struct SheetEntry {
  std::string name;
  std::string part;  // empty for a chart
  bool is_visible = true;
};

struct Workbook {
  explicit Workbook(const std::string& file) : package(file) {
    const std::vector<PartLink> documents = package.links("");
    const auto main = std::ranges::find(documents, "officeDocument", &PartLink::kind);
    if (main != documents.end() && main->part.ends_with(".xml")) read_parts(main->part);
    if (sheets.empty()) {
      throw InputError({.file = file}, "not_a_workbook"_code);
    }
  }

  void read_parts(const std::string& main) {
    std::map<std::string, std::string, std::less<>> worksheets;
    for (const PartLink& link : package.links(main)) {
      if (link.kind == "worksheet") worksheets[link.id] = link.part;
      if (link.kind == "sharedStrings" && strings.empty()) read_strings(link.part);
      if (link.kind == "styles" && formats.empty()) read_formats(link.part);
    }
    package.read(main, {.open = [&](const XmlTag& tag) {
                   if (tag.name == "workbookPr" && tag.parent == "workbook") {
                     dates_from_1904 = tag["date1904"] == "1" || tag["date1904"] == "true";
                   } else if (tag.name == "sheet") {
                     sheets.push_back({std::string(tag["name"]), worksheets[std::string(tag["id"])],
                                       tag["state"].empty() || tag["state"] == "visible"});
                   }
                 }});
  }

  // A string may come in runs of different fonts, and with a phonetic guide that is no part of it.
  void read_strings(const std::string& part) {
    const auto open = [&](const XmlTag& tag) {
      if (tag.name != "si") return;
      if (strings.size() == max_csv_rows) {
        throw InputError({package.file()}, "too_many_workbook_texts"_code, {{"most", max_csv_rows}});
      }
      strings.emplace_back();
    };
    const auto close = [&](std::string_view name, std::string_view parent, const std::string& text) {
      if (name == "t" && parent != "rPh" && !strings.empty()) strings.back() += text;
    };
    package.read(part, {open, close});
  }

  void read_formats(const std::string& part) {
    std::map<std::size_t, CellFormat> coded;
    package.read(part, {.open = [&](const XmlTag& tag) {
                   const std::size_t id = stored_number<std::size_t>(tag["numFmtId"]).value_or(0);
                   if (tag.parent == "numFmts") coded[id] = format_of_code(tag["formatCode"]);
                   if (tag.parent == "cellXfs")
                     formats.push_back(coded.contains(id) ? coded[id] : built_in_format(id));
                 }});
  }

  OfficePackage package;
  std::vector<SheetEntry> sheets;
  std::vector<std::string> strings;
  std::vector<CellFormat> formats;  // of each cell style
  bool dates_from_1904 = false;
};

// Both count from 1, and are 0 if the reference lacks them.
struct CellPosition {
  std::size_t row = 0;
  std::size_t column = 0;
};

// Of a reference such as "AB12".
CellPosition cell_position(std::string_view reference) {
  const std::size_t letters = std::min(reference.find_first_of("0123456789"), reference.size());
  CellPosition position{.row = stored_number<std::size_t>(reference.substr(letters)).value_or(0)};
  for (const char letter : lower_case(reference.substr(0, std::min<std::size_t>(letters, 4)))) {
    if (letter >= 'a' && letter <= 'z')
      position.column = 26 * position.column + static_cast<std::size_t>(letter - 'a' + 1);
  }
  return position;
}

// The corners of a range such as "B2:C9".
std::pair<CellPosition, CellPosition> cell_range(std::string_view range) {
  return {cell_position(range.substr(0, range.find(':'))), cell_position(range.substr(range.find(':') + 1))};
}

// The cells of a sheet, as a spreadsheet program shows them.
class SheetCells {
 public:
  SheetCells(const Workbook& book, const SheetEntry& sheet, std::string label)
      : book_(book), label_(std::move(label)) {
    if (sheet.part.empty()) return;
    const auto close = [&](std::string_view name, std::string_view parent, const std::string& text) {
      if (name == "f" && parent == "c") cell_.has_formula = true;
      if ((name == "v" && cell_.type != "inlineStr") || (name == "t" && parent != "rPh")) cell_.value += text;
      if (name == "c" && parent == "row") add_cell(cell_text());
    };
    book.package.read(sheet.part, {[&](const XmlTag& tag) { open(tag); }, close});
    spread_merged_cells();
    for (const PartLink& link : book.package.links(sheet.part)) {
      if (link.kind == "table") find_totals(link.part);
    }
  }

  [[nodiscard]] bool empty() const { return rows_.empty(); }

  // Uses up the cells.
  CsvTable table() {
    std::string csv;
    for (std::vector<std::string>& row : rows_) {
      for (const std::string& text : row) {
        const bool is_first = &text == row.data();
        const bool is_plain =
            text.find_first_of(",\"") == std::string::npos || (is_first && text.starts_with("# "));
        csv += is_first ? "" : ",";
        csv += is_plain ? text : '"' + boost::algorithm::replace_all_copy(text, "\"", "\"\"") + '"';
      }
      csv += '\n';
      row = std::vector<std::string>();
    }
    CsvTable table = parse_csv(csv, label_, &layout_);
    std::erase_if(hidden_, [&](int line) { return !std::ranges::binary_search(table.lines, line); });
    if (!hidden_.empty()) table.notes.push_back({"hidden_rows_read"_code, {{"lines", table_lines(hidden_)}}});
    return table;
  }

 private:
  struct Cell {
    std::string type{};
    std::size_t style = 0;
    std::string value{};
    bool has_formula = false;
  };

  // Empty rows and cells are left out of the file. One that gives no position follows the last.
  void open(const XmlTag& tag) {
    if (tag.name == "row" && tag.parent == "sheetData") {
      move_on(at_.row, stored_number<std::size_t>(tag["r"]).value_or(at_.row + 1));
      at_.column = 0;
      const bool is_hidden = tag["hidden"] == "1" || tag["hidden"] == "true";
      if (is_hidden && at_.row <= max_csv_rows) hidden_.push_back(static_cast<int>(at_.row));
    } else if (tag.name == "c" && tag.parent == "row") {
      const std::size_t column = cell_position(tag["r"]).column;
      move_on(at_.column, column > 0 ? column : at_.column + 1);
      cell_ = {std::string(tag["t"]), stored_number<std::size_t>(tag["s"]).value_or(0)};
    } else if (tag.name == "mergeCell") {
      merged_.push_back(cell_range(tag["ref"]));
    }
  }

  void move_on(std::size_t& position, std::size_t next) const {
    if (next <= position) book_.package.fail_as_damaged({"cells_out_of_order"_code, {{"row", at_.row}}});
    position = next;
  }

  [[nodiscard]] std::string cell_text() const {
    if (cell_.value.empty()) return cell_.has_formula && cell_.type != "str" ? uncalculated_formula : "";
    if (cell_.type == "b") return cell_.value == "0" ? "FALSE" : "TRUE";
    if (cell_.type == "s") {
      const std::size_t index = stored_number<std::size_t>(cell_.value).value_or(book_.strings.size());
      if (index >= book_.strings.size())
        book_.package.fail_as_damaged({"cell_text_lost"_code, {{"row", at_.row}}});
      return book_.strings[index];
    }
    const auto number =
        cell_.type.empty() || cell_.type == "n" ? stored_number<double>(cell_.value) : std::nullopt;
    if (!number || !std::isfinite(*number)) return cell_.value;
    return numeric_cell_text(*number,
                             cell_.style < book_.formats.size() ? book_.formats[cell_.style] : CellFormat{},
                             book_.dates_from_1904);
  }

  void require_at_most(std::size_t count, std::size_t limit, const Code& code) const {
    if (count > limit) throw InputError({label_}, code, {{"most", limit}});
  }

  void add_cell(std::string text) {
    boost::algorithm::erase_all(text, "_x000D_");  // a carriage return
    std::ranges::replace_if(
        text, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
    if (trimmed(text).empty()) return;
    require_at_most(at_.row, max_csv_rows, "too_many_table_rows"_code);
    require_at_most(at_.column, max_csv_columns, "too_many_table_columns"_code);
    rows_.resize(at_.row);
    put(at_, std::move(text));
  }

  void put(CellPosition position, std::string text) {
    std::vector<std::string>& row = rows_[position.row - 1];
    cells_ += position.column > row.size() ? position.column - row.size() : 1;
    bytes_ += text.size();
    require_at_most(cells_, max_csv_cells, "too_many_table_cells"_code);
    require_at_most(bytes_ / mebibyte, max_csv_mebibytes, "too_much_table_text"_code);
    row.resize(std::max(row.size(), position.column));
    row[position.column - 1] = std::move(text);
  }

  // The first cell of a merged range stands for all of them. A row or a column that has no cell of its own
  // is only there for the layout, and stays empty, or it would repeat its neighbour.
  void spread_merged_cells() {
    std::vector<std::string> texts;
    for (const auto& [first, last] : merged_) {
      const bool is_filled = first.row > 0 && first.row <= rows_.size() && first.column > 0 &&
                             first.column <= rows_[first.row - 1].size();
      texts.push_back(is_filled ? rows_[first.row - 1][first.column - 1] : "");
      // Some programs keep the values that the merging hid.
      for_each_in(first, last, [&](CellPosition covered) {
        if (covered.column <= rows_[covered.row - 1].size())
          rows_[covered.row - 1][covered.column - 1].clear();
      });
    }
    std::vector<bool> row_is_used(rows_.size());
    std::vector<bool> column_is_used(max_csv_columns);
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      for (std::size_t c = 0; c < rows_[r].size(); ++c) {
        if (!rows_[r][c].empty()) row_is_used[r] = column_is_used[c] = true;
      }
    }
    for (std::size_t m = 0; m < merged_.size(); ++m) {
      if (texts[m].empty()) continue;
      for_each_in(merged_[m].first, merged_[m].second, [&](CellPosition covered) {
        if (row_is_used[covered.row - 1] && column_is_used[covered.column - 1]) put(covered, texts[m]);
      });
    }
  }

  // Calls `visit` for each cell of the range but the first, as far as the sheet reaches.
  template <typename Visit>
  void for_each_in(CellPosition first, CellPosition last, const Visit& visit) {
    if (first.row == 0 || first.column == 0) return;
    for (std::size_t row = first.row; row <= std::min(last.row, rows_.size()); ++row) {
      require_at_most(++merged_cells_, max_csv_cells, "too_many_table_cells"_code);
      for (std::size_t column = first.column; column <= std::min(last.column, max_csv_columns); ++column) {
        ++merged_cells_;
        if (row != first.row || column != first.column) visit(CellPosition{row, column});
      }
    }
  }

  // A range that is formatted as a table says whether its last row holds totals.
  void find_totals(const std::string& part) {
    book_.package.read(part, {.open = [&](const XmlTag& tag) {
                         if (tag.name == "table" && stored_number<int>(tag["totalsRowCount"]).value_or(0) > 0)
                           layout_.totals.push_back(cell_range(tag["ref"]).second.row);
                       }});
  }

  const Workbook& book_;
  std::string label_;
  Cell cell_;
  CellPosition at_;
  std::vector<std::vector<std::string>> rows_;
  std::vector<std::pair<CellPosition, CellPosition>> merged_;
  std::vector<int> hidden_;
  SheetLayout layout_;
  std::size_t cells_ = 0;
  std::size_t merged_cells_ = 0;
  std::size_t bytes_ = 0;
};

std::vector<std::string> sheet_names(const std::vector<SheetEntry>& sheets) {
  std::vector<std::string> names;
  for (const SheetEntry& sheet : sheets) names.push_back('"' + sheet.name + '"');
  return names;
}

// A name wins over a number, since sheets are often named after years or runs.
const SheetEntry& chosen_sheet(const Workbook& book, const std::string& file, const SheetChoice& choice) {
  for (const SheetEntry& sheet : book.sheets) {
    if (lower_case(trimmed(sheet.name)) == lower_case(trimmed(choice.sheet))) return sheet;
  }
  const std::size_t number = stored_number<std::size_t>(choice.sheet).value_or(0);
  if (number >= 1 && number <= book.sheets.size()) return book.sheets[number - 1];
  throw InputError(
      choice.place, "no_such_sheet"_code,
      {{"file", file}, {"sheet", choice.sheet}, {"known", alternatives(sheet_names(book.sheets))}});
}

// What came of reading one sheet.
struct SheetAttempt {
  std::string name;
  CsvTable table{};
  std::optional<Diagnostic> refusal{};  // if it has no header
  int merit = 0;                        // 1 if it has rows, and 2 if it has the data
};

SheetAttempt attempt_sheet(const std::string& name, SheetCells& cells, const SheetChoice& choice) try {
  SheetAttempt attempt{name, cells.table()};
  if (attempt.table.rows() > 0) attempt.merit = !choice.has_data || choice.has_data(attempt.table) ? 2 : 1;
  return attempt;
} catch (const InputError& error) {
  if (error.diagnostic.code != "no_header_row"_code) throw;
  return {.name = name, .refusal = error.diagnostic};
}

CsvTable read_workbook(const std::string& file, const SheetChoice& choice) {
  const Workbook book(file);
  std::vector<SheetEntry> candidates = book.sheets;
  std::erase_if(candidates, [](const SheetEntry& sheet) { return !sheet.is_visible || sheet.part.empty(); });
  if (!choice.sheet.empty()) candidates = {chosen_sheet(book, file, choice)};
  std::optional<SheetAttempt> best;
  std::vector<SheetEntry> others;  // not known to be empty
  for (const SheetEntry& sheet : candidates) {
    if (!best || best->merit < 2) {
      SheetCells cells(book, sheet, file + "[" + sheet.name + "]");
      if (cells.empty()) continue;
      SheetAttempt attempt = attempt_sheet(sheet.name, cells, choice);
      if (!best || attempt.merit > best->merit) best = std::move(attempt);
    }
    others.push_back(sheet);
  }
  if (!best) {
    throw InputError({.file = file}, "sheet_without_cells"_code,
                     {{"sheet", choice.sheet.empty() ? Datum() : Datum(candidates.front().name)},
                      {"known", enumeration(sheet_names(book.sheets))}});
  }
  std::erase_if(others, [&](const SheetEntry& sheet) { return sheet.name == best->name; });
  if (others.empty() && best->refusal) throw InputError(*best->refusal);
  if (others.empty()) return std::move(best->table);
  const Diagnostic other_sheets{
      "other_sheets"_code, {{"option", choice.place.key}, {"sheets", alternatives(sheet_names(others))}}};
  if (best->refusal) {
    throw InputError(best->refusal->place, "first_sheet_refused"_code,
                     {{"cause", *best->refusal}, {"others", other_sheets}});
  }
  CsvTable& table = best->table;
  table.notes.insert(table.notes.begin(),
                     {"first_sheet_read"_code, {{"sheet", best->name}, {"others", other_sheets}}});
  table.elsewhere = other_sheets;
  return std::move(table);
}

// A pipe gives none, since looking at its bytes would use them up.
std::string first_bytes(const std::filesystem::path& file) {
  std::string bytes(4, '\0');
  if (std::error_code absent; std::filesystem::is_regular_file(file, absent)) {
    std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes));
  }
  return bytes;
}

}  // namespace

CsvTable read_table(const std::filesystem::path& file, const SheetChoice& choice) {
  const std::string signature = first_bytes(file);
  if (signature == "PK\3\4") return read_workbook(file.string(), choice);
  if (signature == "\xD0\xCF\x11\xE0") {
    throw InputError({.file = file.string()}, "old_or_locked_workbook"_code);
  }
  CsvTable table = read_csv(file);
  if (!choice.sheet.empty()) {
    throw InputError(choice.place, "sheet_of_text_file"_code, {{"file", file.string()}});
  }
  return table;
}

}  // namespace finflow
