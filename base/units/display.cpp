#include "base/units/display.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>

#include "base/diagnostic/error.hpp"
#include "base/io/words.hpp"
#include "base/units/unit_table.hpp"

namespace finflow {
namespace {

struct ShownUnit {
  std::string_view name;
  double factor = 1;
  double offset = 0;

  [[nodiscard]] double from_si(double si) const { return si / factor - offset; }
  [[nodiscard]] double to_si(double value) const { return (value + offset) * factor; }
};

struct ShownQuantity {
  std::string_view name;
  ShownUnit si;
  ShownUnit us;
};

const std::map<Shown, ShownQuantity>& shown_quantities() {
  using namespace unit_size;  // NOLINT(google-build-using-namespace)
  using enum Shown;
  constexpr double btu_per_hour = btu / hour;
  constexpr double degree = std::numbers::pi / 180;
  constexpr double cubic_foot = foot * foot * foot;
  static const std::map<Shown, ShownQuantity> table{
      {number, {"number", {""}, {""}}},
      {small_length, {"small_length", {"mm", 1e-3}, {"in", inch}}},
      {length, {"length", {"m"}, {"in", inch}}},
      {altitude, {"altitude", {"m"}, {"ft", foot}}},
      {area, {"area", {"m2"}, {"ft2", foot * foot}}},
      {volume, {"volume", {"m3"}, {"ft3", cubic_foot}}},
      {temperature, {"temperature", {"C", 1, 273.15}, {"F", rankine, 459.67}}},
      {temperature_difference, {"temperature_difference", {"K"}, {"F", rankine}}},
      {air_pressure_drop, {"air_pressure_drop", {"Pa"}, {"inH2O", 1000 * gravity * inch}}},
      {liquid_pressure_drop, {"liquid_pressure_drop", {"kPa", 1e3}, {"ftH2O", 1000 * gravity * foot}}},
      {absolute_pressure, {"absolute_pressure", {"kPa", 1e3}, {"psia", psi}}},
      {air_velocity, {"air_velocity", {"m/s"}, {"fpm", foot / minute}}},
      {liquid_velocity, {"liquid_velocity", {"m/s"}, {"ft/s", foot}}},
      {air_volume_flow, {"air_volume_flow", {"m3/h", 1 / hour}, {"cfm", cubic_foot / minute}}},
      {liquid_volume_flow, {"liquid_volume_flow", {"m3/h", 1 / hour}, {"gpm", gallon / minute}}},
      {mass_flow, {"mass_flow", {"kg/s"}, {"lb/h", pound / hour}}},
      {condensate, {"condensate", {"kg/h", 1 / hour}, {"lb/h", pound / hour}}},
      {humidity_ratio, {"humidity_ratio", {"g/kg", 1e-3}, {"gr/lb", 1.0 / 7000}}},
      {heat_rate, {"heat_rate", {"W"}, {"Btu/h", btu_per_hour}}},
      {fan_power, {"fan_power", {"W"}, {"hp", 550 * foot * pound * gravity}}},
      {heat_flux, {"heat_flux", {"W/m2"}, {"Btu/(h ft2)", btu_per_hour / (foot * foot)}}},
      {conductance, {"conductance", {"W/K"}, {"Btu/(h F)", btu_per_hour / rankine}}},
      {resistance, {"resistance", {"K/W"}, {"h F/Btu", rankine / btu_per_hour}}},
      {heat_transfer_coefficient,
       {"heat_transfer_coefficient", {"W/(m2 K)"}, {"Btu/(h ft2 F)", btu_coefficient}}},
      {area_resistance, {"area_resistance", {"m2 K/W"}, {"h ft2 F/Btu", 1 / btu_coefficient}}},
      {conductivity, {"conductivity", {"W/(m K)"}, {"Btu/(h ft F)", btu_coefficient * foot}}},
      {density, {"density", {"kg/m3"}, {"lb/ft3", pound / cubic_foot}}},
      {viscosity, {"viscosity", {"mPa s", 1e-3}, {"lb/(ft h)", pound / (foot * hour)}}},
      {specific_heat, {"specific_heat", {"J/(kg K)"}, {"Btu/(lb F)", btu / (pound * rankine)}}},
      {mass_velocity, {"mass_velocity", {"kg/(m2 s)"}, {"lb/(h ft2)", pound / (hour * foot * foot)}}},
      {percent, {"percent", {"%", 0.01}, {"%", 0.01}}},
      {angle, {"angle", {"deg", degree}, {"deg", degree}}},
      {time, {"time", {"s"}, {"s"}}},
      {memory, {"memory", {"MB", 1e6}, {"MB", 1e6}}}};
  return table;
}

const ShownUnit& shown_unit(Shown as, bool us) {
  const ShownQuantity& quantity = shown_quantities().at(as);
  return us ? quantity.us : quantity.si;
}

// A suffix gives only the SI unit, and several quantities share one.
Shown shown_for(std::string_view name, Shown by_suffix) {
  using enum Shown;
  const bool of_liquid =
      name.find("water") != std::string_view::npos || name.find("liquid") != std::string_view::npos;
  switch (by_suffix) {
    case length:
      return name.ends_with("altitude") ? altitude : name == "tube_length" ? length : small_length;
    case temperature:
      return name == "lmtd" ? temperature_difference : temperature;
    case heat_rate:
      return name.ends_with("fan_power") ? fan_power : heat_rate;
    case air_pressure_drop:
      return of_liquid ? liquid_pressure_drop : name.ends_with("pressure") ? absolute_pressure : by_suffix;
    case air_velocity:
      return of_liquid ? liquid_velocity : by_suffix;
    case air_volume_flow:
      return of_liquid ? liquid_volume_flow : by_suffix;
    default:
      return by_suffix;
  }
}

// TRANSITION: all down to the end of this namespace goes with Display::restated, as does ShownUnit::to_si.
// Whether the last of these words to be mentioned is one of the first kind.
bool last_mentions(std::string_view text, std::initializer_list<std::string_view> words,
                   std::initializer_list<std::string_view> others) {
  const auto last = [&](std::initializer_list<std::string_view> list) {
    std::size_t end = 0;
    for (const std::string_view word : list) end = std::max(end, text.rfind(word) + 1);
    return end;
  };
  return last(words) > last(others);
}

// `subject` is a key, or the part of a sentence before the number.
Shown narrowed(Shown as, std::string_view subject) {
  using enum Shown;
  if (as == heat_rate && last_mentions(subject, {"fan power", "fan_power"}, {"heat"})) return fan_power;
  if (as == air_pressure_drop && last_mentions(subject, {"atmosphere at"}, {"drop"}))
    return absolute_pressure;
  if (as == length && last_mentions(subject, {"altitude"}, {"length"})) return altitude;
  if (!last_mentions(subject, {"water", "liquid"}, {"air", "face"})) return as;
  return as == air_velocity        ? liquid_velocity
         : as == air_pressure_drop ? liquid_pressure_drop
         : as == air_volume_flow   ? liquid_volume_flow
                                   : as;
}

bool is_word_letter(char letter) { return std::isalnum(static_cast<unsigned char>(letter)) != 0; }

// A number at the start of `text`, which is moved past it.
std::optional<double> take_number(std::string_view& text) {
  const std::size_t first_digit = text.starts_with('-') ? 1 : 0;
  if (text.size() <= first_digit || text[first_digit] < '0' || text[first_digit] > '9') return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{}) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return value;
}

struct QuotedUnit {
  ShownUnit unit;
  Shown as;
  std::string_view per{};  // follows the converted unit
};

// The longest SI unit that follows a number, with the blank before it.
std::optional<QuotedUnit> unit_at(std::string_view text) {
  using enum Shown;
  std::vector<QuotedUnit> known{{{"bar absolute", 1e5}, absolute_pressure},
                                {{"bar", 1e5}, absolute_pressure},
                                {{"Pa absolute"}, absolute_pressure},
                                {{"kW", 1e3}, heat_rate},
                                {{"kg/(m2 s)", unit_size::foot * unit_size::foot}, mass_flow, " per ft2"},
                                {{"um", 1e-6}, small_length}};
  for (const Shown as : {small_length,
                         length,
                         area,
                         volume,
                         temperature,
                         temperature_difference,
                         air_pressure_drop,
                         absolute_pressure,
                         air_velocity,
                         air_volume_flow,
                         mass_flow,
                         condensate,
                         humidity_ratio,
                         heat_rate,
                         heat_flux,
                         conductance,
                         resistance,
                         heat_transfer_coefficient,
                         area_resistance,
                         conductivity,
                         density,
                         viscosity,
                         specific_heat}) {
    known.push_back({shown_unit(as, false), as});
  }
  std::optional<QuotedUnit> found;
  for (const QuotedUnit& candidate : known) {
    const std::size_t end = 1 + candidate.unit.name.size();
    const bool whole = text.size() <= end || !(is_word_letter(text[end]) || text[end] == '/');
    if (text.starts_with(' ') && text.substr(1).starts_with(candidate.unit.name) && whole &&
        (!found || candidate.unit.name.size() > found->unit.name.size())) {
      found = candidate;
    }
  }
  return found;
}

// "12 mm" or "1 to 2 mm" at the start of `text` in other units. `text` is moved past it.
std::optional<std::string> take_restated(const Display& display, std::string_view& text,
                                         std::string_view before) {
  std::string_view rest = text;
  const auto first = take_number(rest);
  if (!first) return std::nullopt;
  std::optional<double> second;
  std::string_view link;
  for (const std::string_view word : {" to ", " and ", " x "}) {
    if (second || !rest.starts_with(word)) continue;
    std::string_view after = rest.substr(word.size());
    second = take_number(after);
    if (!second) continue;
    link = word;
    rest = after;
  }
  const auto quoted = unit_at(rest);
  if (!quoted) return std::nullopt;
  const Shown as = narrowed(quoted->as, before);
  const auto figure = [&](double value) {
    const double si = quoted->unit.to_si(value);
    return as == Shown::temperature ? fmt::format("{:.4g}", display.number(si, as)) : display.figure(si, as);
  };
  text = rest.substr(1 + quoted->unit.name.size());
  return fmt::format("{}{}{} {}{}", figure(*first), link, second ? figure(*second) : "", display.unit(as),
                     quoted->per);
}

}  // namespace

std::string shown_name(Shown as) { return std::string(shown_quantities().at(as).name); }

Shown shown_named(std::string_view name) {
  for (const auto& [as, quantity] : shown_quantities()) {
    if (quantity.name == name) return as;
  }
  return Shown::number;
}

ShownKey shown_key(std::string_view key) {
  using enum Shown;
  // Longer suffixes come before those that end them.
  static const std::vector<std::pair<std::string_view, Shown>> suffixes{{"_w_m2k", heat_transfer_coefficient},
                                                                        {"_m2k_w", area_resistance},
                                                                        {"_w_mk", conductivity},
                                                                        {"_w_m2", heat_flux},
                                                                        {"_w_k", conductance},
                                                                        {"_k_w", resistance},
                                                                        {"_j_kgk", specific_heat},
                                                                        {"_kg_m3", density},
                                                                        {"_pa_s", viscosity},
                                                                        {"_kg_s", mass_flow},
                                                                        {"_m3_s", air_volume_flow},
                                                                        {"_m_s", air_velocity},
                                                                        {"_m3", volume},
                                                                        {"_m2", area},
                                                                        {"_per_m", number},
                                                                        {"_pa_m", number},
                                                                        {"_rad", angle},
                                                                        {"_pa", air_pressure_drop},
                                                                        {"_m", length},
                                                                        {"_k", temperature},
                                                                        {"_w", heat_rate}};
  for (const auto& [suffix, usual] : suffixes) {
    if (!key.ends_with(suffix)) continue;
    if (usual == number) break;
    const std::string_view name = key.substr(0, key.size() - suffix.size());
    return {std::string(name), shown_for(name, usual)};
  }
  return {std::string(key)};
}

Display::Display(std::string_view units) : us_(lower_case(units) == "us") {
  if (!us_ && !units.empty() && lower_case(units) != "si") {
    throw InputError({.key = "--units"}, "unknown_unit_system"_code, {{"given", units}});
  }
}

double Display::number(double si, Shown as) const { return shown_unit(as, us_).from_si(si); }

std::string Display::unit(Shown as) const { return std::string(shown_unit(as, us_).name); }

std::string Display::figure(double si, Shown as, int digits) const {
  const double value = number(si, as);
  if (as == Shown::temperature) return fmt::format("{:.2f}", value);
  if (std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < 1e12) {
    return fmt::format("{:.0f}", value);
  }
  return fmt::format("{:.{}g}", value == 0 ? 0.0 : value, digits);
}

std::string Display::text(double si, Shown as, int digits) const {
  return figure(si, as, digits) + (as == Shown::number ? "" : " " + unit(as));
}

std::string Display::label(std::string_view name, Shown as) const {
  return as == Shown::number ? std::string(name) : fmt::format("{} [{}]", name, unit(as));
}

// TRANSITION
std::string Display::restated(std::string_view message) const {
  if (!us_) return std::string(message);
  std::string result;
  bool in_quotes = false;
  for (std::string_view rest = message; !rest.empty();) {
    const bool starts_word =
        result.empty() || std::string_view(" (\n").find(result.back()) != std::string::npos;
    if (starts_word && !in_quotes) {
      const std::string_view line = std::string_view(result).substr(result.rfind('\n') + 1);
      if (const auto converted = take_restated(*this, rest, line)) {
        result += *converted;
        continue;
      }
    }
    in_quotes = rest.front() != '\n' && in_quotes != (rest.front() == '"');
    result += rest.front();
    rest.remove_prefix(1);
  }
  return result;
}

}  // namespace finflow
