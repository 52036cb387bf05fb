#include "base/input/air_pressure.hpp"

#include <algorithm>

#include "base/io/words.hpp"
#include "base/properties/air.hpp"

namespace finflow {
namespace {

double read_atmosphere(const Value& altitude) {
  constexpr double lowest = -5000;  // [m]; the deepest mines
  constexpr double highest = 11'000;
  const double height = altitude.number(Quantity::length);
  if (height < lowest || height > highest) {
    altitude.fail("altitude_out_of_range"_code,
                  {{"least", lowest, Shown::altitude}, {"most", highest, Shown::altitude}});
  }
  return atmosphere_at(height);
}

// By an override of another key that says the same thing.
bool is_displaced(const Table& table, const std::string& key) {
  using Keys = std::vector<std::string>;
  for (const Keys& rivals :
       {Keys{"reynolds", "face_velocity", "volume_flow", "mass_flow"},
        Keys{"resolution", "cells", "accuracy"},
        Keys{"relative_humidity", "wet_bulb_temperature", "dew_point", "humidity_ratio"}}) {
    const auto is_later = [&](const std::string& rival) {
      return table.has(rival) && table.at(rival).revision() > table.at(key).revision();
    };
    if (std::ranges::count(rivals, key) > 0 && std::ranges::any_of(rivals, is_later)) return true;
  }
  return false;
}

std::optional<Diagnostic> how_key_is_read(const Table& table, const std::string& key) {
  const std::string text = table.at(key).text();
  if (is_displaced(table, key)) {
    if (table.at(key).revision() == 0)
      return std::nullopt;  // replacing the file's value is what overrides are for
    return Diagnostic("override_displaced"_code, {{"given", text}});
  }
  if (table.has("composition") &&
      (has_unit_of(text, Quantity::standard_flow) || has_unit_of(text, Quantity::standard_velocity)))
    return Diagnostic("read_as_standard_gas"_code, {{"given", text}});
  if (!table.has("altitude") || (key != "altitude" && key != "pressure")) return how_read(text);
  const AirPressure air = read_air_pressure(table.find("pressure"), table.find("altitude"));
  if (!air.atmosphere || (key == "pressure" && !air.uses_pressure)) return std::nullopt;
  const Measure atmosphere{*air.atmosphere, Shown::absolute_pressure};
  if (key == "altitude")
    return Diagnostic("read_as_altitude"_code, {{"given", text}, {"atmosphere", atmosphere}});
  return Diagnostic(
      "read_as_gauge_pressure"_code,
      {{"given", text}, {"value", air.absolute, Shown::absolute_pressure}, {"atmosphere", atmosphere}});
}

}  // namespace

AirPressure read_air_pressure(const std::optional<Value>& pressure, const std::optional<Value>& altitude) {
  const bool gauge = pressure && has_unit_of(pressure->text(), Quantity::absolute_pressure) &&
                     !has_unit_of(pressure->text(), Quantity::pressure);
  const bool rivals = pressure && altitude && !gauge;
  if (rivals && pressure->revision() == altitude->revision()) {
    altitude->fail("altitude_with_absolute_pressure"_code);
  }
  AirPressure air;
  air.uses_pressure = pressure && !(rivals && altitude->revision() > pressure->revision());
  if (altitude && (gauge || !air.uses_pressure)) air.atmosphere = read_atmosphere(*altitude);
  air.absolute = air.atmosphere.value_or(standard_atmosphere);
  if (!air.uses_pressure) return air;

  air.absolute = pressure->positive(Quantity::absolute_pressure) + (air.absolute - standard_atmosphere);
  constexpr double least = 1000;  // [Pa]; below it, a bare number was surely meant as bar or kPa
  if (air.absolute < least || air.absolute > air_max_pressure) {
    pressure->fail("air_pressure_out_of_range"_code, {{"pressure", air.absolute, Shown::absolute_pressure},
                                                      {"least", least, Shown::absolute_pressure},
                                                      {"most", air_max_pressure, Shown::absolute_pressure}});
  }
  return air;
}

Diagnostics unit_readings(const Table& table) {
  Diagnostics notes;
  for (const std::string& key : table.keys()) {
    const Value value = table.at(key);
    if (value.is_table()) {
      add_new(notes, unit_readings(value.table()));
    } else if (const auto note = value.is_array() ? std::nullopt : how_key_is_read(table, lower_case(key))) {
      notes.push_back({"key_is_read_as"_code, {{"key", value.place().key}, {"reading", *note}}});
    }
  }
  return notes;
}

}  // namespace finflow
