#include "base/units/display.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <vector>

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
      return names_a_difference(name) ? temperature_difference : temperature;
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

}  // namespace

std::string shown_name(Shown as) { return std::string(shown_quantities().at(as).name); }

Shown shown_named(std::string_view name) {
  for (const auto& [as, quantity] : shown_quantities()) {
    if (quantity.name == name) return as;
  }
  return Shown::number;
}

bool names_a_difference(std::string_view name) {
  return std::ranges::any_of(std::array{"dt", "d_t", "delta", "lmtd", "Δ", "∆"},
                             [&](const char* start) { return name.starts_with(start); }) ||
         name.find("diff") != std::string_view::npos;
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
    if (usual == number || key.find_first_of("*/^+-(") != std::string_view::npos) break;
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

}  // namespace finflow
