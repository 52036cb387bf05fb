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

TypedNumber read_end(const Place& option, const std::string& part) {
  if (const std::optional<TypedNumber> measure = TypedNumber::read(part)) return *measure;
  if (part.ends_with("in") && has_unit_of(part, Quantity::length)) {  // a fraction, as in "3/8 in"
    return {parse_quantity(part, Quantity::length) / parse_quantity("1 in", Quantity::length), "in"};
  }
  throw InputError(option, "vary_end_not_a_number"_code, {{"given", part}});
}

}  // namespace

Variation Variation::read(const std::string& text) {
  const Place option{.file = "--vary " + text};
  const std::size_t equals = text.find('=');
  std::string range(trimmed(equals == std::string::npos ? "" : text.substr(equals + 1)));
  if (range.size() > 1 && range.front() == '"' && range.back() == '"')
    range = range.substr(1, range.size() - 2);
  std::vector<std::string> parts;
  std::istringstream stream(range + ":");
  for (std::string part; std::getline(stream, part, ':');) parts.emplace_back(trimmed(part));
  const std::string key(trimmed(std::string_view(text).substr(0, equals)));
  if (parts.size() != 3 || key.empty()) throw InputError(option, "vary_malformed"_code);

  int count = 0;
  const char* const end = parts[2].data() + parts[2].size();
  if (std::from_chars(parts[2].data(), end, count).ptr != end || count < 2 || count > max_curve_points) {
    throw InputError(option, "vary_count_out_of_range"_code,
                     {{"given", parts[2]}, {"most", max_curve_points}});
  }
  const TypedNumber from = read_end(option, parts[0]);
  const TypedNumber to = read_end(option, parts[1]);
  Variation variation{key, from.unit.empty() ? to.unit : from.unit, {}};  // one unit serves both ends
  const std::optional<double> last = to.unit.empty() ? to.number : to.in(variation.unit);
  if (!last) throw InputError(option, "vary_units_differ"_code);
  for (int point = 0; point < count; ++point) {
    const double value = std::lerp(from.number, *last, point / (count - 1.0));
    variation.values.push_back(
        TypedNumber::read(fmt::format("{:.10g}", value)).value_or(TypedNumber{value, ""}).number);
  }
  if (std::ranges::adjacent_find(variation.values) != variation.values.end())
    throw InputError(option, "vary_ends_equal"_code);
  return variation;
}

std::string Variation::value_text(std::size_t point) const {
  return fmt::format("{:.10g}{}{}", values[point], unit.empty() ? "" : " ", unit);
}

bool Variation::is_reynolds() const { return lower_case(key).ends_with("reynolds"); }

bool Variation::is_flow_rate() const { return is_reynolds() || lower_case(key).ends_with("face_velocity"); }

InputFile Variation::input_at(InputFile input, std::size_t point) const {
  input.overrides.push_back(setting(point));
  return input;
}

std::vector<std::optional<Diagnostic>> Variation::refusals(
    const std::function<void(std::size_t)>& attempt) const {
  std::vector<std::optional<Diagnostic>> errors(values.size());
  for (std::size_t point = 0; point < values.size(); ++point) {
    try {
      attempt(point);
    } catch (const InputError& error) {
      std::string& origin = errors[point].emplace(error.diagnostic).place.file;
      if (origin == "--set " + setting(point)) origin = "--vary " + setting(point);
    }
  }
  if (std::ranges::all_of(errors, [](const auto& error) { return error.has_value(); }))
    throw InputError(errors.front().value());
  return errors;
}

}  // namespace finflow
