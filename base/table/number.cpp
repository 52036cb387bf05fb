#include "base/table/number.hpp"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>

#include "base/io/words.hpp"

namespace finflow {
namespace {

constexpr std::array<std::string_view, 7> blank_marks{" ", "\t", "\r", "\n", "\u00A0", "\u202F", "\u2009"};
constexpr std::array<std::string_view, 6> group_marks{" ", "\u00A0", "\u202F", "\u2009", "'", "\u2019"};

constexpr std::array<std::pair<std::string_view, std::string_view>, 8> fraction_signs{{{"½", " 1/2"},
                                                                                       {"¼", " 1/4"},
                                                                                       {"¾", " 3/4"},
                                                                                       {"⅛", " 1/8"},
                                                                                       {"⅜", " 3/8"},
                                                                                       {"⅝", " 5/8"},
                                                                                       {"⅞", " 7/8"},
                                                                                       {"\u2044", "/"}}};

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

bool skip_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_decimal_digit));
  text.remove_prefix(digits.size());
  return digits;
}

// Takes a minus or plus sign, and says whether it was a minus.
bool take_minus(std::string_view& text) {
  if (skip_prefix(text, "-") || skip_prefix(text, "\u2212") || skip_prefix(text, "\u2013")) return true;
  skip_prefix(text, "+");
  return false;
}

std::optional<double> finite_number(std::string_view plain) {
  double value = 0;
  const auto [end, error] = std::from_chars(plain.begin(), plain.end(), value);
  if (error != std::errc() || end != plain.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<double> read_decimal(std::string_view text, std::string_view decimal, std::string_view group) {
  std::string plain(take_digits(text));
  const bool may_group = !plain.empty() && plain.size() <= 3 && plain.front() != '0';
  bool grouped = false;
  const auto skip_group_mark = [&] {
    return skip_prefix(text, group) ||
           std::ranges::any_of(group_marks, [&](std::string_view mark) { return skip_prefix(text, mark); });
  };
  while (may_group && skip_group_mark()) {
    const std::string_view digits = take_digits(text);
    if (digits.size() != 3) return std::nullopt;
    plain += digits;
    grouped = true;
  }
  if (skip_prefix(text, decimal)) plain.append(".").append(take_digits(text));
  if (!grouped && (skip_prefix(text, "e") || skip_prefix(text, "E"))) {
    plain += take_minus(text) ? "e-" : "e";
    plain += take_digits(text);
  }
  return text.empty() ? finite_number(plain) : std::nullopt;
}

// "5/8", "1 5/8" or "1-5/8".
std::optional<double> read_fraction(std::string_view text) {
  std::optional<double> whole = 0;
  std::optional<double> numerator = finite_number(take_digits(text));
  if (skip_prefix(text, " ") || skip_prefix(text, "-")) {
    text = trim_blanks(text);
    whole = numerator;
    numerator = finite_number(take_digits(text));
  }
  if (!whole || !numerator || !skip_prefix(text, "/")) return std::nullopt;
  const std::optional<double> denominator = finite_number(take_digits(text));
  if (!denominator || *denominator == 0 || !text.empty()) return std::nullopt;
  return *whole + *numerator / *denominator;
}

bool ends_like_number(std::string_view text) {
  return is_decimal_digit(text.back()) ||
         std::ranges::any_of(fraction_signs, [&](const auto& sign) { return text.ends_with(sign.first); });
}

}  // namespace

std::string_view trim_blanks(std::string_view text) {
  const auto is_plain = [](char c) { return c > ' ' && c <= '~'; };
  for (std::size_t before = 0; before != text.size();) {
    if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) break;
    before = text.size();
    for (const std::string_view blank : blank_marks) {
      skip_prefix(text, blank);
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string with_plain_fractions(std::string_view text) {
  std::string plain(text);
  for (const auto& [sign, digits] : fraction_signs) boost::algorithm::replace_all(plain, sign, digits);
  return plain;
}

NumberReadings read_number(std::string_view text) {
  constexpr std::size_t longest_text = 400;  // the largest double, written out, has 309 digits
  if (text.size() > longest_text) return {};
  std::string plain;
  if (std::ranges::any_of(text, [](unsigned char byte) { return byte > 127; })) {
    plain = with_plain_fractions(text);
    text = plain;
  }
  text = trim_blanks(text);
  double scale = take_minus(text) ? -1 : 1;
  if (!plain.empty()) text = trim_blanks(text);
  if (text.ends_with('%')) {
    text = trim_blanks(text.substr(0, text.size() - 1));
    scale /= 100;
  }
  if (text.empty() || !(is_decimal_digit(text.front()) || text.front() == '.' || text.front() == ','))
    return {};
  NumberReadings readings;
  if (text.find('/') != std::string_view::npos) {
    readings.with_point = readings.with_comma = read_fraction(text);
  } else {
    readings = {read_decimal(text, ".", ","), read_decimal(text, ",", ".")};
  }
  if (readings.with_point) *readings.with_point *= scale;
  if (readings.with_comma) *readings.with_comma *= scale;
  return readings;
}

NumberWithUnit read_number_with_unit(std::string_view text) {
  if (const NumberReadings bare = read_number(text); bare.is_number()) return {bare, {}};
  constexpr std::size_t longest_number = 40;
  for (std::size_t end = std::min(text.size(), longest_number); end > 0; --end) {
    if (!ends_like_number(text.substr(0, end))) continue;
    const std::string_view unit = trim_blanks(text.substr(end));
    const bool starts_like_unit =
        !unit.empty() && std::string_view("0123456789.,:;/-+").find(unit.front()) == std::string_view::npos;
    if (!starts_like_unit) continue;
    if (const NumberReadings number = read_number(text.substr(0, end)); number.is_number()) {
      return {number, unit};
    }
  }
  return {};
}

bool is_missing_value(std::string_view text) {
  static constexpr std::array<std::string_view, 12> markers{
      "", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "-", "--", "\u2013", "\u2014"};
  const std::string lower = lower_case(trim_blanks(text).substr(0, 12));
  return lower == "#n/a" || std::ranges::find(markers, lower) != markers.end();
}

}  // namespace finflow
