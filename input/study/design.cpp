#include "input/study/design.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/random/sobol.hpp>
#include <charconv>
#include <cmath>

#include "base/io/words.hpp"
#include "base/table/number.hpp"
#include "input/case/case_reader.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow {
namespace {

bool is_range(const Value& value) {
  return value.is_table() && (value.table().has("from") || value.table().has("to"));
}

std::string setting_text(const Value& value) {
  if (!value.is_array()) return value.text();
  std::vector<std::string> items;
  for (const Value& item : value.items()) items.push_back(item.text());
  return fmt::format("[{}]", fmt::join(items, ", "));
}

void refuse_above_case_limit(const Value& cause, double cases) {
  if (cases > max_sweep_cases) {
    cause.fail("series_too_large"_code, {{"cases", cases}, {"most", max_sweep_cases}});
  }
}

// {from, to} with a count or a step, in the unit of `from`.
class Range {
 public:
  Range(std::string key, const Value& value) : key_(std::move(key)), value_(value), table_(value.table()) {
    table_.allow_only({"from", "to", "count", "step", "spacing"});
    unit_ = measure("from").unit;
    from_ = number("from");
    to_ = number("to");
    if (const auto spacing = table_.find("spacing")) logarithmic_ = spacing->index_in({"linear", "log"}) == 1;
    if (from_ == to_) table_.fail("to", "range_ends_equal"_code);
    if (logarithmic_ && std::min(from_, to_) <= 0) table_.fail("spacing", "log_range_not_positive"_code);
    whole_ = key_ == "surface.rows" || key_ == "numerics.max_iterations" ||
             std::ranges::any_of(mesh::all_parameters(), [&](const mesh::Parameter& parameter) {
               return parameter.form == mesh::Parameter::Form::count && key_ == "surface." + parameter.key;
             });
  }

  [[nodiscard]] bool has_levels() const { return table_.has("count") || table_.has("step"); }

  [[nodiscard]] Settings levels() const {
    const std::optional<std::string> given = table_.at_most_one_of({"count", "step"});
    if (!given && !whole_) value_.fail("range_lacks_count"_code);
    Settings settings;
    if (given == "count") {
      const int count = table_.at("count").integer(2, max_sweep_cases);
      for (int i = 0; i < count; ++i) settings.push_back(setting(between(from_, to_, i / (count - 1.0))));
      return settings;
    }
    if (logarithmic_) table_.fail("spacing", "log_range_lacks_count"_code);
    const double step = given ? std::abs(number("step", true)) : 1;
    if (step == 0) table_.fail("step", "range_step_is_zero"_code);
    const double steps = std::floor(std::abs(to_ - from_) / step + 1e-6);
    refuse_above_case_limit(value_, steps + 1);
    for (int i = 0; i <= steps; ++i)
      settings.push_back(setting(from_ + i * std::copysign(step, to_ - from_)));
    return settings;
  }

  // The value at a share of the way through, rounded to a thousandth or so of the range.
  [[nodiscard]] Setting sample(double share) const {
    const auto [low, high] = std::minmax(from_, to_);
    const double reach = whole_ ? 0.5 : 0;  // gives the end values their full share
    const double spacing =
        std::pow(10, std::floor(std::log10(logarithmic_ ? std::min(low, high - low) : high - low)) - 3);
    const double value = between(low - reach, high + reach, share);
    return setting(std::clamp(whole_ ? value : spacing * std::round(value / spacing), low, high));
  }

 private:
  [[nodiscard]] TypedNumber measure(const char* name) const {
    const std::optional<TypedNumber> read = TypedNumber::read(table_.at(name).text());
    if (!read) table_.fail(name, "range_end_not_a_number"_code);
    return *read;
  }

  [[nodiscard]] double number(const char* name, bool as_difference = false) const {
    const std::optional<double> converted = measure(name).in(unit_, as_difference);
    if (!converted) table_.fail(name, "range_units_differ"_code);
    return *converted;
  }

  [[nodiscard]] double between(double start, double end, double share) const {
    return logarithmic_ ? start * std::pow(end / start, share) : std::lerp(start, end, share);
  }

  [[nodiscard]] Setting setting(double value) const {
    const std::string digits = fmt::format("{:.10g}", whole_ ? std::round(value) : value);
    return {key_, unit_.empty() ? digits : digits + " " + unit_, value_, true};
  }

  std::string key_;
  Value value_;
  Table table_;
  std::string unit_;
  double from_ = 0;
  double to_ = 0;
  bool logarithmic_ = false;
  bool whole_ = false;
};

Settings levels_of(const std::string& key, const Value& value) {
  if (is_range(value)) return Range(key, value).levels();
  Settings settings;
  for (const Value& item : value.is_array() ? value.items() : std::vector{value}) {
    settings.push_back({key, setting_text(item), item});
  }
  if (settings.empty()) value.fail("no_values_to_vary"_code);
  return settings;
}

using CaseEntries = std::vector<std::pair<std::string, Value>>;

// The values under a table, with its keys, which may be bare or dotted, as whole keys of a case file.
CaseEntries case_entries(const Table& table, const Document& base) {
  static const std::vector<std::string> known = case_keys();
  CaseEntries entries;
  const auto add = [&](const std::string& written, const Value& value) {
    const std::string key = lower_case(base.full_key(written, known, value.place()));
    if (std::ranges::find(known, key) == known.end())
      value.fail("not_a_case_key"_code, {{"hint", suggestion(key, known)}});
    if (std::ranges::count(entries, key, &CaseEntries::value_type::first) > 0)
      value.fail("series_key_twice"_code);
    entries.emplace_back(key, value);
  };
  for (const std::string& name : table.keys()) {
    const Value value = table.at(name);
    const bool is_section = std::ranges::any_of(
        known, [&](const std::string& key) { return key.starts_with(lower_case(name) + "."); });
    if (!is_section) {
      add(name, value);
      continue;
    }
    for (const std::string& inner : value.table().keys()) add(name + "." + inner, value.table().at(inner));
  }
  return entries;
}

std::vector<Settings> full_grid(const CaseEntries& varied) {
  std::vector<Settings> points(1);
  for (const auto& [key, value] : varied) {
    const Settings levels = levels_of(key, value);
    refuse_above_case_limit(value, static_cast<double>(points.size() * levels.size()));
    std::vector<Settings> longer;
    for (const Settings& point : points) {
      for (const Setting& level : levels) longer.emplace_back(point).push_back(level);
    }
    points = std::move(longer);
  }
  return points;
}

std::vector<Settings> paired_lists(const CaseEntries& varied) {
  std::vector<Settings> points;
  for (const auto& [key, value] : varied) {
    const Settings levels = levels_of(key, value);
    if (points.empty()) points.resize(levels.size());
    if (levels.size() != points.size()) {
      value.fail("lists_differ_in_length"_code,
                 {{"count", levels.size()}, {"other", varied.front().first}, {"other_count", points.size()}});
    }
    for (std::size_t p = 0; p < points.size(); ++p) points[p].push_back(levels[p]);
  }
  return points;
}

std::vector<Settings> single_changes(const CaseEntries& varied) {
  std::vector<Settings> points;
  for (const auto& [key, value] : varied) {
    for (const Setting& level : levels_of(key, value)) points.push_back({level});
    refuse_above_case_limit(value, static_cast<double>(points.size()));
  }
  return points;
}

std::vector<Settings> sobol_points(const CaseEntries& varied, const Table& series) {
  const auto count = static_cast<std::size_t>(series.at("points").integer(1, max_sweep_cases));
  const int skipped = series.has("skip") ? series.at("skip").integer(0, 1'000'000'000) : 0;
  boost::random::sobol sequence(varied.size());
  sequence.discard(skipped * varied.size());
  std::vector<double> shares(count * varied.size());
  for (double& share : shares) share = std::ldexp(static_cast<double>(sequence()), -64);

  std::vector<Settings> points(count);
  for (std::size_t k = 0; k < varied.size(); ++k) {
    const auto& [key, value] = varied[k];
    const std::optional<Range> range = is_range(value) ? std::optional(Range(key, value)) : std::nullopt;
    const Settings levels = range && !range->has_levels() ? Settings() : levels_of(key, value);
    for (std::size_t p = 0; p < count; ++p) {
      const double share = shares[p * varied.size() + k];
      points[p].push_back(range && levels.empty()
                              ? range->sample(share)
                              : levels[static_cast<std::size_t>(share * static_cast<double>(levels.size()))]);
    }
  }
  return points;
}

constexpr int max_curve_points = 1000;

TypedNumber read_end(const Place& option, const std::string& part) {
  if (const std::optional<TypedNumber> measure = TypedNumber::read(part)) return *measure;
  if (part.ends_with("in") && has_unit_of(part, Quantity::length)) {  // a fraction, as in "3/8 in"
    return {parse_quantity(part, Quantity::length) / parse_quantity("1 in", Quantity::length), "in"};
  }
  throw InputError(option, "vary_end_not_a_number"_code, {{"given", part}});
}

}  // namespace

std::optional<TypedNumber> TypedNumber::read(const std::string& text) {
  const NumberWithUnit cell = read_number_with_unit(text);
  if (!cell.number.with_point || text.find(',') != std::string::npos) return std::nullopt;
  return TypedNumber{*cell.number.with_point, std::string(cell.unit)};
}

std::optional<double> TypedNumber::in(const std::string& other_unit, bool as_difference) const {
  if (unit == other_unit) return number;
  using enum Quantity;
  for (const Quantity quantity :
       {length, as_difference ? temperature_difference : temperature, angle, pressure, velocity, time,
        density, viscosity, conductivity, specific_heat, heat_transfer_coefficient, area_resistance,
        mass_flow, volume_flow, standard_flow, standard_velocity, absolute_pressure, humidity_ratio}) {
    const std::optional<Unit> mine = find_unit(unit, quantity);
    const std::optional<Unit> other = find_unit(other_unit, quantity);
    if (mine && other) return mine->to_si(number) / other->factor - other->offset;
  }
  return std::nullopt;
}

void Setting::apply_to(Document& document) const {
  if (!from_a_range) return document.set(key, source);
  const Place place = source.place();
  document.set(key, text, fmt::format("{}:{}", place.file, place.line));
}

DesignPoints expand_design(const Table& series, const Document& base) {
  DesignPoints expanded;
  if (const auto design = series.find("design")) {
    expanded.design = static_cast<Sampling>(design->index_in({"grid", "list", "one-at-a-time", "sobol"}));
  }
  const CaseEntries varied = case_entries(series.table("vary"), base);
  if (varied.empty()) series.fail("vary", "series_varies_nothing"_code);
  for (const auto& [key, value] : case_entries(series.table("set"), base)) {
    if (std::ranges::count(varied, key, &CaseEntries::value_type::first) > 0)
      value.fail("set_and_varied"_code);
    expanded.fixed.push_back({key, setting_text(value), value});
  }
  for (const char* key : {"points", "skip"}) {
    if (expanded.design != Sampling::sobol && series.has(key)) {
      series.fail(key, "only_for_sobol"_code);
    }
  }
  if (expanded.design == Sampling::grid) expanded.points = full_grid(varied);
  if (expanded.design == Sampling::list) expanded.points = paired_lists(varied);
  if (expanded.design == Sampling::one_at_a_time) expanded.points = single_changes(varied);
  if (expanded.design == Sampling::sobol) expanded.points = sobol_points(varied, series);
  return expanded;
}

Variation Variation::read(const std::string& text) {
  const Place option{.file = "--vary " + text};
  const std::size_t equals = text.find('=');
  std::string range(trimmed(equals == std::string::npos ? "" : text.substr(equals + 1)));
  if (range.size() > 1 && range.front() == '"' && range.back() == '"')
    range = range.substr(1, range.size() - 2);
  std::vector<std::string> parts = split_at(range, ":");
  for (std::string& part : parts) part = std::string(trimmed(part));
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
