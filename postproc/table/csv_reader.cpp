#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "postproc/io/text_file.hpp"
#include "postproc/table/csv_table.hpp"
#include "postproc/table/header.hpp"

namespace finflow::postproc {
namespace {

// A spreadsheet's line of sums or means, which would otherwise pass for one more measurement.
bool is_summary_row(const Record& record) {
  static const std::set<std::string> labels{"total",   "totals",  "grand_total", "subtotal", "sum",
                                            "mean",    "average", "avg",         "std",      "stdev",
                                            "std_dev", "summe",   "mittelwert",  "moyenne"};
  const auto label =
      std::ranges::find_if(record.fields, [](const std::string& field) { return !field.empty(); });
  return label != record.fields.end() && label->front() > '9' && labels.contains(column_key(*label));
}

// A lone sentence, such as a footnote.
bool is_remark_row(const Record& record, std::size_t columns) {
  return columns > 1 && record.fields.size() == 1 && record.fields.front().find(' ') != std::string::npos &&
         !read_number_with_unit(record.fields.front()).number.is_number();
}

void refuse_oversize(const CsvTable& table) {
  const auto require = [&](std::size_t count, std::size_t limit, std::string_view what) {
    if (count > limit) {
      throw InputError({table.file}, fmt::format("more than {} {}", limit, what), "keep only what is needed");
    }
  };
  require(table.columns.size(), max_csv_columns, "columns");
  require(table.rows(), max_csv_rows, "rows");
  require(table.rows() * table.columns.size(), max_csv_cells, "cells");
}

void append_row(CsvTable& table, Record& record) {
  const auto line = static_cast<int>(record.line);
  if (record.fields.size() > table.columns.size()) {
    throw InputError({table.file, line},
                     fmt::format("{} cells under a header of {}", record.fields.size(), table.columns.size()),
                     table.delimiter == ','
                         ? "name every column, and put numbers or text that hold a comma in quotes"
                         : "name every column, and put text that holds the delimiter in quotes");
  }
  record.fields.resize(table.columns.size());
  table.lines.push_back(line);
  refuse_oversize(table);
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    table.columns[c].cells.push_back(std::move(record.fields[c]));
  }
}

}  // namespace

CsvTable parse_csv(std::string_view text, const std::string& file) {
  CsvTable table;
  table.file = file;
  table.delimiter = detect_delimiter(text);
  const CsvHeader header = find_header(sample_records(text, table.delimiter), file);
  table.columns = header.columns;
  refuse_oversize(table);

  RecordReader reader(text, table.delimiter);
  constexpr std::size_t max_notes = 20;
  for (Record record; reader.read(record);) {
    if (record.unclosed_quote) {
      throw InputError({file, static_cast<int>(record.line)}, "a quote opens in this row and never closes",
                       "close it, and double any quote within the text");
    }
    const bool repeats_header =
        std::ranges::any_of(header.rows, [&](const Record& row) { return row.fields == record.fields; });
    if (record.line <= header.rows.back().line || repeats_header) continue;
    if (!record.is_comment && !is_summary_row(record) && !is_remark_row(record, table.columns.size())) {
      append_row(table, record);
    } else if (table.notes.size() < max_notes) {
      table.notes.push_back(
          fmt::format("line {} is a comment or a total, and is not read as data", record.line));
    }
  }
  return table;
}

CsvTable read_csv(const std::filesystem::path& file) {
  return parse_csv(read_text_file(file, max_csv_mebibytes * mebibyte), file.string());
}

}  // namespace finflow::postproc
