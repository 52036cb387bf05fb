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

class SheetAsCsv {
 public:
  SheetAsCsv(const Workbook& book, const SheetEntry& sheet, std::string label)
      : book_(book), label_(std::move(label)) {
    if (sheet.part.empty()) return;
    const auto close = [&](std::string_view name, std::string_view parent, const std::string& text) {
      if (name == "f" && parent == "c") cell_.has_formula = true;
      if ((name == "v" && cell_.type != "inlineStr") || (name == "t" && parent != "rPh")) cell_.value += text;
      if (name == "c" && parent == "row") append(cell_text());
    };
    book.package.read(sheet.part, {[&](const XmlTag& tag) { open(tag); }, close});
  }

  [[nodiscard]] const std::string& text() const { return csv_; }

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
      move_on(row_, stored_number<std::size_t>(tag["r"]).value_or(row_ + 1));
      column_ = 0;
    } else if (tag.name == "c" && tag.parent == "row") {
      std::size_t column = 0;
      for (const char letter : lower_case(tag["r"].substr(0, 4))) {
        if (letter >= 'a' && letter <= 'z') column = 26 * column + static_cast<std::size_t>(letter - 'a' + 1);
      }
      move_on(column_, column > 0 ? column : column_ + 1);
      cell_ = {std::string(tag["t"]), stored_number<std::size_t>(tag["s"]).value_or(0)};
    }
  }

  void move_on(std::size_t& position, std::size_t next) const {
    if (next <= position) book_.package.fail_as_damaged({"cells_out_of_order"_code, {{"row", row_}}});
    position = next;
  }

  [[nodiscard]] std::string cell_text() const {
    if (cell_.value.empty()) return cell_.has_formula && cell_.type != "str" ? uncalculated_formula : "";
    if (cell_.type == "b") return cell_.value == "0" ? "FALSE" : "TRUE";
    if (cell_.type == "s") {
      const std::size_t index = stored_number<std::size_t>(cell_.value).value_or(book_.strings.size());
      if (index >= book_.strings.size())
        book_.package.fail_as_damaged({"cell_text_lost"_code, {{"row", row_}}});
      return book_.strings[index];
    }
    const auto number =
        cell_.type.empty() || cell_.type == "n" ? stored_number<double>(cell_.value) : std::nullopt;
    if (!number || !std::isfinite(*number)) return cell_.value;
    const CellFormat format =
        cell_.style < book_.formats.size() ? book_.formats[cell_.style] : CellFormat::number;
    return numeric_cell_text(*number, format, book_.dates_from_1904);
  }

  [[nodiscard]] InputError too_large(const Code& code, std::size_t limit) const {
    return {Place{label_}, code, {{"most", limit}}};
  }

  void append(std::string text) {
    boost::algorithm::erase_all(text, "_x000D_");  // a carriage return
    std::ranges::replace_if(
        text, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
    if (trimmed(text).empty()) return;
    if (row_ > max_csv_rows) throw too_large("too_many_table_rows"_code, max_csv_rows);
    if (column_ > max_csv_columns) throw too_large("too_many_table_columns"_code, max_csv_columns);
    if (row_ > line_) {
      csv_.append(row_ - line_, '\n');
      line_ = row_;
      field_ = 1;
    }
    cells_ += column_ - field_;
    if (cells_ > max_csv_cells) throw too_large("too_many_table_cells"_code, max_csv_cells);
    csv_.append(column_ - field_, ',');
    field_ = column_;
    const bool is_comment = column_ == 1 && text.starts_with("# ");
    if (is_comment || text.find_first_of(",\"") == std::string::npos) {
      csv_ += text;
    } else {
      csv_ += '"' + boost::algorithm::replace_all_copy(text, "\"", "\"\"") + '"';
    }
    if (csv_.size() > max_csv_mebibytes * mebibyte)
      throw too_large("too_much_table_text"_code, max_csv_mebibytes);
  }

  const Workbook& book_;
  std::string label_;
  Cell cell_;
  std::size_t row_ = 0;  // of the cell, both from 1
  std::size_t column_ = 0;
  std::string csv_;
  std::size_t line_ = 1;  // where `csv_` ends
  std::size_t field_ = 1;
  std::size_t cells_ = 0;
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

CsvTable read_workbook(const std::string& file, const SheetChoice& choice) {
  const Workbook book(file);
  std::vector<SheetEntry> candidates = book.sheets;
  std::erase_if(candidates, [](const SheetEntry& sheet) { return !sheet.is_visible || sheet.part.empty(); });
  if (!choice.sheet.empty()) candidates = {chosen_sheet(book, file, choice)};
  for (auto sheet = candidates.begin(); sheet != candidates.end(); ++sheet) {
    const std::string label = file + "[" + sheet->name + "]";
    const SheetAsCsv cells(book, *sheet, label);
    if (cells.text().empty()) continue;
    const std::vector<SheetEntry> others(sheet + 1, candidates.end());
    const Diagnostic other_sheets{
        "other_sheets"_code, {{"option", choice.place.key}, {"sheets", alternatives(sheet_names(others))}}};
    try {
      CsvTable table = parse_csv(cells.text(), label, true);
      if (others.empty()) return table;
      table.notes.insert(table.notes.begin(),
                         {"first_sheet_read"_code, {{"sheet", sheet->name}, {"others", other_sheets}}});
      table.elsewhere = other_sheets;
      return table;
    } catch (const InputError& error) {
      if (others.empty()) throw;
      throw InputError(error.diagnostic.place, "first_sheet_refused"_code,
                       {{"cause", error.diagnostic}, {"others", other_sheets}});
    }
  }
  throw InputError({.file = file}, "sheet_without_cells"_code,
                   {{"sheet", choice.sheet.empty() ? Datum() : Datum(candidates.front().name)},
                    {"known", enumeration(sheet_names(book.sheets))}});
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
