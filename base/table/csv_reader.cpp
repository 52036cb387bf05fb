#include <algorithm>
#include <cmath>
#include <set>

#include "base/io/text_file.hpp"
#include "base/table/csv_table.hpp"
#include "base/table/records.hpp"

namespace finflow {
namespace {

// Tight, since the terms of a doubling series also come near the sum of those before them.
constexpr double sum_tolerance = 1e-5;

bool is_sum_of_column(const CsvColumn& column, std::optional<double> NumberReadings::*reading) {
  const std::optional<double> last = read_number(column.cells.back()).*reading;
  if (!last || *last <= 0) return false;
  double sum = 0;
  for (std::size_t row = 0; row + 1 < column.cells.size() && sum < 2 * *last; ++row) {
    sum += (read_number(column.cells[row]).*reading).value_or(0);
  }
  return std::abs(sum - *last) <= sum_tolerance * *last;
}

// Whether the row begins with a word such as Total or Mean.
bool is_labelled_as_summary(const CsvRecord& record) {
  static const std::set<std::string> labels{"total",
                                            "totals",
                                            "grand_total",
                                            "subtotal",
                                            "sum",
                                            "mean",
                                            "median",
                                            "average",
                                            "avg",
                                            "std",
                                            "stdev",
                                            "std_dev",
                                            "standard_deviation",
                                            "summe",
                                            "gesamt",
                                            "mittelwert",
                                            "durchschnitt",
                                            "somme",
                                            "moyenne",
                                            "promedio"};
  const auto label =
      std::ranges::find_if(record.fields, [](const std::string& field) { return !field.empty(); });
  return label != record.fields.end() && label->front() > '9' && labels.contains(column_key(*label));
}

// Whether most numbers of the last row, and at least two, are the sums of the cells above them.
// This finds a total in any language, or with no label.
bool ends_with_sums(const CsvTable& table) {
  constexpr std::size_t least_rows = 5;  // among fewer, as in 1, 2, 3, a sum comes about by chance
  if (table.rows() < least_rows) return false;
  std::size_t numbers = 0;
  std::size_t sums = 0;
  for (const CsvColumn& column : table.columns) {
    numbers += read_number(column.cells.back()).is_number() ? 1 : 0;
    const bool is_sum = is_sum_of_column(column, &NumberReadings::with_point) ||
                        is_sum_of_column(column, &NumberReadings::with_comma);
    sums += is_sum ? 1 : 0;
  }
  return sums >= 2 && 2 * sums > numbers;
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

CsvTable parse_csv(std::string_view text, const std::string& file, bool is_sheet) {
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
  for (CsvRecord record; reader.read(record);) {
    if (record.unclosed_quote) {
      throw InputError({file, static_cast<int>(record.line)}, "unclosed_quote"_code);
    }
    const bool repeats_header =
        std::ranges::any_of(header.rows, [&](const CsvRecord& row) { return row.fields == record.fields; });
    if (record.line <= header.last_line() || repeats_header) continue;
    if (is_sheet && !drop_side_notes(record, table.columns.size())) continue;
    if (!record.is_comment && !is_labelled_as_summary(record) &&
        !is_remark_row(record, table.columns.size())) {
      append_row(table, record);
    } else {
      skipped_lines.push_back(record.line);
    }
  }
  if (ends_with_sums(table)) {
    table.notes.push_back({"line_of_sums"_code, {{"line", table.lines.back()}}});
    table.lines.pop_back();
    for (CsvColumn& column : table.columns) column.cells.pop_back();
  }
  refuse_shifted_cells(table);
  note_skipped_rows(table, skipped_lines);
  return table;
}

CsvTable read_csv(const std::filesystem::path& file) {
  return parse_csv(read_text_file(file, max_csv_mebibytes * mebibyte), file.string());
}

}  // namespace finflow
