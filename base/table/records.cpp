#include "base/table/records.hpp"

#include <algorithm>

#include "base/table/number.hpp"

namespace finflow {

bool CsvRecord::is_banner() const {
  if (fields.size() < 2) return false;
  const std::string& text = fields.back();
  const auto is_other = [&](const std::string& field) { return !field.empty() && field != text; };
  // Failed formulas are no text.
  return std::ranges::none_of(fields, is_other) && std::ranges::count(fields, text) > 1 &&
         text.find_first_of("#=") != 0 && !is_missing_value(text) && !read_number(text).is_number();
}

bool CsvRecord::numbers_columns() const {
  int count = 0;
  for (const std::string& field : fields) {
    if (field.empty()) continue;
    const std::string number = std::to_string(++count);
    if (field != number && field != "(" + number + ")" && field != "[" + number + "]") return false;
  }
  return count > 1;
}

bool RecordReader::take_line_end() {
  if (!rest_.starts_with('\r') && !rest_.starts_with('\n')) return false;
  rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
  ++line_;
  return true;
}

std::string RecordReader::read_field(CsvRecord& record) {
  while (rest_.starts_with(' ') || (delimiter_ != '\t' && rest_.starts_with('\t'))) rest_.remove_prefix(1);
  std::string field;
  if (!record.is_comment && (rest_.starts_with('"') || rest_.starts_with("=\""))) {
    rest_.remove_prefix(rest_.find('"') + 1);
    while (!rest_.empty() && (rest_.front() != '"' || rest_.starts_with("\"\""))) {
      if (take_line_end()) {
        field += '\n';
        continue;
      }
      field += rest_.front();
      rest_.remove_prefix(rest_.front() == '"' ? 2 : 1);
    }
    record.unclosed_quote = rest_.empty();
    if (!rest_.empty()) rest_.remove_prefix(1);
  }
  const std::string_view bare(rest_.begin(), std::ranges::find_if(rest_, [&](char c) {
                                return c == delimiter_ || c == '\n' || c == '\r' ||
                                       (delimiter_ == ' ' && c == '\t');
                              }));
  rest_.remove_prefix(bare.size());
  std::string_view text = trim_blanks(field.empty() ? bare : field.append(bare));
  // Spreadsheets, and our writer, mark text that looks like a formula with an apostrophe.
  if (text.size() > 1 && text[0] == '\'' &&
      std::string_view("=+-@").find(text[1]) != std::string_view::npos) {
    text.remove_prefix(1);
  }
  return std::string(text);
}

void RecordReader::read_row(CsvRecord& record) {
  record.line = line_;
  record.fields.clear();
  record.unclosed_quote = false;
  // "#N/A", "#DIV/0!" and a column headed "#" are cells.
  const std::string_view first(rest_.data(), std::min(rest_.size(), rest_.find_first_of(",;|\t\r\n")));
  record.is_comment = first.starts_with('#') && first != "#" && first != "#N/A" &&
                      !(first.ends_with('!') && first.find(' ') == std::string_view::npos);
  if (record.is_comment) rest_.remove_prefix(1);
  constexpr std::size_t max_fields = 100'000;  // far past the limit on columns; bounds the memory
  while (true) {
    std::string field = read_field(record);
    if (record.fields.size() < max_fields) record.fields.push_back(std::move(field));
    if (rest_.empty() || take_line_end()) break;
    rest_.remove_prefix(1);
  }
  while (!record.fields.empty() && record.fields.back().empty()) record.fields.pop_back();
}

bool RecordReader::read(CsvRecord& record) {
  while (!rest_.empty()) {
    read_row(record);
    if (!record.fields.empty() || record.unclosed_quote) return true;
  }
  return false;
}

std::vector<CsvRecord> sample_records(std::string_view text, char delimiter) {
  constexpr std::size_t max_records = 300;
  constexpr std::size_t max_bytes = 1 << 20;
  std::vector<CsvRecord> sample;
  RecordReader reader(text.substr(0, max_bytes), delimiter);
  for (CsvRecord record; sample.size() < max_records && reader.read(record);) sample.push_back(record);
  return sample;
}

char detect_delimiter(std::string_view text) {
  constexpr std::size_t hint_length = 5;  // Excel's first line, "sep=;"
  if (text.starts_with("sep=") && text.find_first_of("\r\n") == hint_length) return text[hint_length - 1];
  char best = ',';
  std::size_t best_score = 0;
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    std::size_t characters_in_numbers = 0;
    for (const CsvRecord& record : sample_records(text, delimiter)) {
      if (record.fields.size() < 2 || record.is_comment) continue;
      for (const std::string& field : record.fields) {
        const NumberWithUnit cell = read_number_with_unit(field);
        const bool is_whole_cell = cell.unit.find_first_of(",;|\t") == std::string_view::npos;
        if (cell.number.is_number() && is_whole_cell)
          characters_in_numbers += field.size() - cell.unit.size();
      }
    }
    // Blanks also occur inside cells, so they have to win clearly.
    if (characters_in_numbers > (delimiter == ' ' ? 2 * best_score : best_score)) {
      best = delimiter;
      best_score = characters_in_numbers;
    }
  }
  return best;
}

}  // namespace finflow
