#include "input/study/variation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <sstream>

#include "base/io/words.hpp"
#include "input/study/design.hpp"

namespace finflow {
namespace {

constexpr int max_curve_points = 1000;

[[noreturn]] void refuse_variation(const std::string& text, const std::string& problem,
                                   const std::string& fix = "write it as in face_velocity=200fpm:700fpm:6") {
  throw InputError({.file = "--vary " + text}, problem, fix);
}

TypedNumber read_end(const std::string& text, const std::string& part) {
  if (const std::optional<TypedNumber> measure = TypedNumber::read(part)) return *measure;
  if (part.ends_with("in") && has_unit_of(part, Quantity::length)) {  // a fraction, as in "3/8 in"
    return {parse_quantity(part, Quantity::length) / parse_quantity("1 in", Quantity::length), "in"};
  }
  refuse_variation(text, fmt::format("\"{}\" is not a number", part),
                   "write one with a decimal point, and with its unit if it has one");
}

}  // namespace

Variation Variation::read(const std::string& text) {
  const std::size_t equals = text.find('=');
  std::string range(trimmed(equals == std::string::npos ? "" : text.substr(equals + 1)));
  if (range.size() > 1 && range.front() == '"' && range.back() == '"')
    range = range.substr(1, range.size() - 2);
  std::vector<std::string> parts;
  std::istringstream stream(range + ":");
  for (std::string part; std::getline(stream, part, ':');) parts.emplace_back(trimmed(part));
  const std::string key(trimmed(std::string_view(text).substr(0, equals)));
  if (parts.size() != 3 || key.empty()) refuse_variation(text, "this is not KEY=FROM:TO:COUNT");

  int count = 0;
  const char* const end = parts[2].data() + parts[2].size();
  if (std::from_chars(parts[2].data(), end, count).ptr != end || count < 2 || count > max_curve_points) {
    refuse_variation(text, fmt::format("COUNT is \"{}\"", parts[2]),
                     fmt::format("give the number of points, from 2 to {}", max_curve_points));
  }
  const TypedNumber from = read_end(text, parts[0]);
  const TypedNumber to = read_end(text, parts[1]);
  Variation variation{key, from.unit.empty() ? to.unit : from.unit, {}};  // one unit serves both ends
  const std::optional<double> last = to.unit.empty() ? to.number : to.in(variation.unit);
  if (!last) refuse_variation(text, "the units of FROM and TO do not match", "give both the same unit");
  for (int point = 0; point < count; ++point) {
    const double value = std::lerp(from.number, *last, point / (count - 1.0));
    variation.values.push_back(
        TypedNumber::read(fmt::format("{:.10g}", value)).value_or(TypedNumber{value, ""}).number);
  }
  if (std::ranges::adjacent_find(variation.values) != variation.values.end())
    refuse_variation(text, "FROM equals TO", "use --set for a single value");
  return variation;
}

std::string Variation::value_text(std::size_t point) const {
  return fmt::format("{:.10g}{}{}", values[point], unit.empty() ? "" : " ", unit);
}

Input Variation::input_at(Input input, std::size_t point) const {
  input.overrides.push_back(key + "=" + value_text(point));
  return input;
}

std::vector<std::string> Variation::refusals(const std::function<void(std::size_t)>& attempt) const {
  std::vector<std::string> messages(values.size());
  std::vector<InputError> errors;
  for (std::size_t point = 0; point < values.size(); ++point) {
    try {
      attempt(point);
    } catch (const InputError& error) {
      Place place = error.diagnostic.place;
      const std::string setting = input_at({}, point).overrides.front();
      if (place.file == "--set " + setting) place.file = "--vary " + setting;
      messages[point] = errors.emplace_back(place, error.old_problem(), error.old_fix()).what();
    }
  }
  if (errors.size() == values.size()) throw InputError(errors.front());
  return messages;
}

}  // namespace finflow
