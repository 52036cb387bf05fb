#include <algorithm>

#include "base/io/text_file.hpp"
#include "base/table/csv_table.hpp"
#include "base/table/records.hpp"
#include "base/table/summary_rows.hpp"

namespace finflow {
namespace {

bool is_labelled_as_summary(const CsvRecord& record) {
  const auto label =
      std::ranges::find_if(record.fields, [](const std::string& field) { return !field.empty(); });
  return label != record.fields.end() && is_summary_label(*label);
}

// A lone sentence, such as a footnote.
bool is_remark_row(const CsvRecord& record, std::size_t columns) {
  return columns > 1 && record.fields.size() == 1 && record.fields.front().find(' ') != std::string::npos &&
         !read_number_with_unit(record.fields.front()).number.is_number();
}

void refuse_oversize(const CsvTable& table, std::size_t rows) {
  if (table.columns.size() > max_csv_columns)
    throw InputError({table.file}, "too_many_table_columns"_code, {{"most", max_csv_columns}});
  if (rows > max_csv_rows)
    throw InputError({table.file}, "too_many_table_rows"_code, {{"most", max_csv_rows}});
  if (rows * table.columns.size() > max_csv_cells)
    throw InputError({table.file}, "too_many_table_cells"_code, {{"most", max_csv_cells}});
}

// About the number of rows below `header_line`, found far more cheaply than by reading them.
std::size_t estimate_rows(std::string_view text, std::size_t header_line, char delimiter) {
  std::size_t line = 1;
  std::size_t rows = 0;
  bool quoted = false;
  bool row_began = false;
  for (const char c : text) {
    if (c == '\n') {
      ++line;
      row_began = row_began && quoted;
    } else if (line > header_line) {
      quoted = quoted != (c == '"');
      if (row_began || c == delimiter || c == ' ' || c == '"') continue;
      row_began = true;
      rows += c == '#' ? 0 : 1;
    }
  }
  return rows;
}

// Between blanks an empty cell leaves no trace, so a short row could lack any of its cells. That is
// harmless only where the last column holds remarks.
void refuse_shifted_cells(const CsvTable& table) {
  if (table.delimiter != ' ' || table.columns.empty()) return;
  const std::vector<std::string>& last = table.columns.back().cells;
  const auto gap = std::ranges::find(last, std::string());
  const auto is_remark = [](const std::string& cell) {
    return !is_missing_value(cell) && !read_number(cell).is_number();
  };
  if (gap == last.end() || std::ranges::any_of(last, is_remark)) return;
  throw InputError(table.place(gap - last.begin(), ""), "short_row_between_blanks"_code,
                   {{"columns", table.columns.size()}});
}

void note_skipped_rows(CsvTable& table, const std::vector<std::size_t>& lines) {
  constexpr std::size_t most_named = 20;
  for (std::size_t n = 0; n < std::min(lines.size(), most_named); ++n) {
    table.notes.push_back({"line_not_data"_code, {{"line", lines[n]}}});
  }
  if (lines.size() > most_named) {
    table.notes.push_back({"more_lines_not_data"_code, {{"count", lines.size() - most_named}}});
  }
}

void append_row(CsvTable& table, CsvRecord& record) {
  const auto line = static_cast<int>(record.line);
  if (record.fields.size() > table.columns.size()) {
    throw InputError({table.file, line}, "row_longer_than_header"_code,
                     {{"cells", record.fields.size()},
                      {"columns", table.columns.size()},
                      {"has_commas", table.delimiter == ','}});
  }
  record.fields.resize(table.columns.size());
  table.lines.push_back(line);
  refuse_oversize(table, table.rows());
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    table.columns[c].cells.push_back(std::move(record.fields[c]));
  }
}

// In a sheet no cell can shift, so those to the right of the header are remarks. False if nothing else is
// left.
bool drop_side_notes(CsvRecord& record, std::size_t columns) {
  while (record.fields.size() > columns || (!record.fields.empty() && record.fields.back().empty())) {
    record.fields.pop_back();
  }
  return !record.fields.empty();
}

}  // namespace

CsvTable parse_csv(std::string_view text, const std::string& file, const SheetLayout* sheet) {
  const bool is_sheet = sheet != nullptr;
  CsvTable table;
  table.file = file;
  table.delimiter = is_sheet ? ',' : detect_delimiter(text);
  const CsvHeader header = find_header(sample_records(text, table.delimiter), table.delimiter, file);
  table.columns = header.columns;
  const std::size_t expected_rows = estimate_rows(text, header.last_line(), table.delimiter);
  refuse_oversize(table, expected_rows);
  for (CsvColumn& column : table.columns) column.cells.reserve(expected_rows);

  RecordReader reader(text, table.delimiter);
  std::vector<std::size_t> skipped_lines;
  std::vector<bool> apart;
  std::size_t next_line = 0;  // of a row that would follow the last without a gap
  for (CsvRecord record; reader.read(record);) {
    if (record.unclosed_quote) {
      throw InputError({file, static_cast<int>(record.line)}, "unclosed_quote"_code);
    }
    const bool repeats_header =
        std::ranges::any_of(header.rows, [&](const CsvRecord& row) { return row.fields == record.fields; });
    if (record.line <= header.last_line() || repeats_header) continue;
    if (is_sheet && !drop_side_notes(record, table.columns.size())) continue;
    const bool is_total = is_sheet && std::ranges::count(sheet->totals, record.line) > 0;
    // Without brackets, it may be a measurement.
    const bool is_numbering = record.numbers_columns() && !read_number(record.fields.back()).is_number();
    if (is_total || is_numbering || record.is_comment || record.is_banner() ||
        is_labelled_as_summary(record) || is_remark_row(record, table.columns.size())) {
      skipped_lines.push_back(record.line);
      if (record.is_comment && record.line == next_line) ++next_line;
      continue;
    }
    apart.push_back(!apart.empty() && record.line != next_line);
    next_line = reader.line();
    append_row(table, record);
  }
  remove_summary_rows(table, apart);
  refuse_shifted_cells(table);
  note_skipped_rows(table, skipped_lines);
  return table;
}

CsvTable read_csv(const std::filesystem::path& file) {
  return parse_csv(read_text_file(file, max_csv_mebibytes * mebibyte), file.string());
}

}  // namespace finflow
