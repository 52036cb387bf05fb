#include "base/table/csv_table.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>
#include <cmath>

#include "base/table/number.hpp"

namespace finflow {
namespace {

std::string csv_field(const CsvCell& cell) {
  if (const double* number = std::get_if<double>(&cell)) {
    return std::isfinite(*number) ? fmt::format("{:.12g}", *number) : "";
  }
  std::string text(trim_blanks(std::get<std::string>(cell)));
  if (text.find_first_of("=+-@") == 0) text.insert(0, "'");
  if (text.find_first_of(",;|#\"\t\r\n") == std::string::npos) return text;
  return '"' + boost::algorithm::replace_all_copy(text, "\"", "\"\"") + '"';
}

}  // namespace

std::string csv_line(const std::vector<CsvCell>& cells) {
  std::string line;
  for (std::size_t c = 0; c < cells.size(); ++c) line.append(c == 0 ? "" : ",").append(csv_field(cells[c]));
  return line + '\n';
}

std::string csv_text(const std::vector<std::string>& header, const std::vector<std::vector<CsvCell>>& rows) {
  std::string text = csv_line({header.begin(), header.end()});
  for (const std::vector<CsvCell>& row : rows) text += csv_line(row);
  return text;
}

}  // namespace finflow
