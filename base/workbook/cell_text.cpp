#include "base/workbook/cell_text.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "base/io/words.hpp"

namespace finflow {
namespace {

// The value times 10^shift.
std::string without_decimal_mark(double value, int shift) {
  std::string digits = fmt::format("{}", value);
  int exponent = shift;
  if (const std::size_t at = digits.find('e'); at != std::string::npos) {
    exponent += std::stoi(digits.substr(at + 1));
    digits.resize(at);
  }
  if (const std::size_t at = digits.find('.'); at != std::string::npos) {
    digits.erase(at, 1);
    exponent -= static_cast<int>(digits.size() - at);
  }
  return exponent == 0 ? digits : fmt::format("{}e{}", digits, exponent);
}

std::string date_text(double serial, bool from_1904) {
  constexpr double last_day = 2'958'465;  // in the year 9999
  constexpr long day = 86'400;            // [s]
  if (serial < 0 || serial > last_day) return "#VALUE!";
  const long seconds = std::lround(serial * day);
  std::string time = fmt::format("{:02}:{:02}:{:02}", seconds % day / 3600, seconds / 60 % 60, seconds % 60);
  if (seconds < day) return time;
  const std::chrono::sys_days origin(from_1904 ? std::chrono::year(1904) / 1 / 1
                                               : std::chrono::year(1899) / 12 / 30);
  const std::chrono::year_month_day date(origin + std::chrono::days(seconds / day));
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()), seconds % day == 0 ? "" : " " + time);
}

}  // namespace

CellFormat built_in_format(std::size_t id) {
  const auto within = [id](std::size_t first, std::size_t last) { return id >= first && id <= last; };
  if (within(9, 10)) return CellFormat::percentage;
  const bool is_date = within(14, 22) || within(45, 47);
  const bool is_east_asian_date = within(27, 36) || within(50, 58);
  return is_date || is_east_asian_date ? CellFormat::date : CellFormat::number;
}

CellFormat format_of_code(std::string_view code) {
  std::string symbols;  // without literal text, colours and conditions
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      symbols += code[at];
    }
  }
  symbols = lower_case(symbols);
  if (symbols.find('%') != std::string::npos) return CellFormat::percentage;
  // In "0.0 mm" the letters are a unit, and in "mm:ss.0" a time.
  return symbols.find_first_of("ymdhs") < symbols.find_first_of("0#?g") ? CellFormat::date
                                                                        : CellFormat::number;
}

std::string numeric_cell_text(double value, CellFormat format, bool dates_from_1904) {
  if (format == CellFormat::date) return date_text(value, dates_from_1904);
  return format == CellFormat::percentage ? without_decimal_mark(value, 2) + "%"
                                          : without_decimal_mark(value, 0);
}

}  // namespace finflow
