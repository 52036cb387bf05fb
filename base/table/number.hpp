#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace finflow {

enum class DecimalMark : std::uint8_t { unknown, point, comma };

// A cell's value under each convention that admits it: "1,234" has two, "1,5" only one.
struct NumberReadings {
  std::optional<double> with_point;
  std::optional<double> with_comma;

  [[nodiscard]] bool is_number() const { return with_point || with_comma; }
  [[nodiscard]] bool is_ambiguous() const { return with_point && with_comma && *with_point != *with_comma; }
};

// Takes signs, exponents, thousands separators, percentages and fractions such as "1 5/8".
// Never depends on the locale. Infinities and NaN are not numbers.
NumberReadings read_number(std::string_view text);

// A number followed by a word, as in "18 mm" or "5/8 in". `unit` is empty for a bare number.
struct NumberWithUnit {
  NumberReadings number;
  std::string_view unit;
};
NumberWithUnit read_number_with_unit(std::string_view text);

// "1½" as "1 1/2", and "5⁄8" as "5/8".
std::string with_plain_fractions(std::string_view text);

// An empty cell, or one of the ways of writing "no value": NA, n/a, NaN, null, a dash, #N/A.
bool is_missing_value(std::string_view text);

// Without leading and trailing blanks, no-break spaces among them.
std::string_view trim_blanks(std::string_view text);

}  // namespace finflow
