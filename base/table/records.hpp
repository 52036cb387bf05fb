#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "base/table/csv_table.hpp"

namespace finflow {

// One row of a delimited file: trimmed, unquoted, and without its trailing empty fields.
struct CsvRecord {
  std::size_t line = 0;  // where it starts, from 1
  std::vector<std::string> fields;
  bool is_comment = false;      // it began with '#', which is dropped
  bool unclosed_quote = false;  // so the rest of the file is in its last field

  // Whether it is one text several times over, as a title or a footnote in merged cells is.
  [[nodiscard]] bool is_banner() const;

  // Whether it reads 1, 2, 3 and so on, or (1), (2), (3).
  [[nodiscard]] bool numbers_columns() const;
};

// Splits text as RFC 4180 has it, but with any line ending. A space as delimiter means any run of blanks.
class RecordReader {
 public:
  RecordReader(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  // Skips empty rows. False at the end of the text.
  bool read(CsvRecord& record);

  // Where the next row starts.
  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  void read_row(CsvRecord& record);
  std::string read_field(CsvRecord& record);
  bool take_line_end();

  std::string_view rest_;
  char delimiter_;
  std::size_t line_ = 1;
};

// The first rows that are not empty, enough to tell how the file is laid out.
std::vector<CsvRecord> sample_records(std::string_view text, char delimiter);

// Tab, semicolon, bar, comma or space: the one that makes most of the text read as numbers.
char detect_delimiter(std::string_view text);

struct CsvHeader {
  std::vector<CsvColumn> columns;  // without cells
  std::vector<CsvRecord> rows;     // the names, and the units and the groups if they have rows

  [[nodiscard]] std::size_t last_line() const { return std::ranges::max(rows, {}, &CsvRecord::line).line; }
};

// Tells the header, and a units row next to it, from title lines above. Throws InputError if there is none.
CsvHeader find_header(std::vector<CsvRecord> sample, char delimiter, const std::string& file);

}  // namespace finflow
