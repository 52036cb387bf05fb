#include "base/workbook/cell_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "base/io/words.hpp"
#include "base/table/number.hpp"
#include "base/units/unit_table.hpp"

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

// The first section of a format code. The others show the same quantity.
struct FormatParts {
  std::string symbols;  // in lower case, without literal text, colours and conditions
  std::string ending;   // what is shown after the last digit
  std::string opening;  // what is shown before the first digit
  int thousands = 0;    // commas right after the last digit, each of which divides by 1000

  explicit FormatParts(std::string_view code) {
    while (!code.empty() && code.front() != ';') code.remove_prefix(std::min(take(code), code.size()));
  }

 private:
  // Returns the length of the piece that `code` begins with.
  std::size_t take(std::string_view code) {
    const char first = code.front();
    if (first == '"' || first == '[') {
      const std::string_view inner = code.substr(1, code.find(first == '"' ? '"' : ']', 1) - 1);
      if (first == '"') ending += inner;
      if (first == '[' && inner.starts_with('$')) ending += inner.substr(1, inner.find('-') - 1);
      if (first == '[' && inner.find_first_not_of("hmsHMS") == std::string_view::npos) symbols += 'h';
      return inner.size() + 2;
    }
    if (first == '\\') ending += code.substr(1, 1);
    if (first == '\\' || first == '_' || first == '*') return 2;
    for (const std::string_view digits : {"general", "g/標準", "g/通用格式", "e+", "e-", "0", "#", "?"}) {
      if (lower_case(code.substr(0, digits.size())) != digits) continue;
      if (symbols.find('0') == std::string::npos) opening = ending;
      symbols += '0';
      ending.clear();
      thousands = 0;
      return digits.size();
    }
    symbols += lower_case(code.substr(0, 1));
    if (first == ',' && ending.empty()) {
      ++thousands;
    } else if (!ending.empty() || std::string_view("./123456789").find(first) == std::string_view::npos) {
      ending += first;
    }
    return 1;
  }
};

}  // namespace

CellFormat built_in_format(std::size_t id) {
  const auto within = [id](std::size_t first, std::size_t last) { return id >= first && id <= last; };
  if (within(9, 10)) return {.shift = 2, .unit = "%"};
  const bool is_east_asian_date = within(27, 36) || within(50, 58);
  return {.is_date = within(14, 22) || within(45, 47) || is_east_asian_date};
}

CellFormat format_of_code(std::string_view code) {
  const FormatParts parts(code);
  if (parts.symbols.find('%') != std::string::npos) return {.shift = 2, .unit = "%"};
  // In "0.0 mm" the letters are a unit, and in "mm:ss.0" a time. The letters g, e and b give an era's years.
  if (parts.symbols.find_first_of("ymdhsgeb") < parts.symbols.find('0')) return {.is_date = true};
  if (parts.symbols.find('0') == std::string::npos) return {};
  std::string unit(trim_blanks(parts.ending));
  // A text before the digits is mostly a label, such as R in R12.
  const std::string_view opening = trim_blanks(parts.opening);
  if (unit.empty() && opening.size() > 1 && is_known_unit(opening)) unit = opening;
  // In 0.0,"k" the letter only makes up for the comma.
  if (parts.thousands > 0 && (lower_case(unit) == "k" || unit == "M")) return {};
  const bool is_word = unit == "%" || !read_number_with_unit("1 " + unit).unit.empty();
  return {.shift = -3 * parts.thousands, .unit = is_word && unit != ")" ? unit : ""};
}

std::string numeric_cell_text(double value, const CellFormat& format, bool dates_from_1904) {
  if (format.is_date) return date_text(value, dates_from_1904);
  return without_decimal_mark(value, format.shift) + (format.unit.empty() ? "" : " ") + format.unit;
}

}  // namespace finflow
