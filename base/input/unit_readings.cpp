

#include <algorithm>

#include "base/input/air_pressure.hpp"
#include "base/io/words.hpp"

namespace finflow {
namespace {

// By an override of another key that says the same thing.
bool is_displaced(const Table& table, const std::string& key) {
  using Keys = std::vector<std::string>;
  for (const Keys& rivals :
       {Keys{"reynolds", "face_velocity", "volume_flow", "mass_flow"},
        Keys{"relative_humidity", "wet_bulb_temperature", "dew_point", "humidity_ratio"}}) {
    const auto is_later = [&](const std::string& rival) {
      return table.has(rival) && table.at(rival).revision() > table.at(key).revision();
    };
    if (std::ranges::count(rivals, key) > 0 && std::ranges::any_of(rivals, is_later)) return true;
  }
  return false;
}

std::optional<Diagnostic> how_key_is_read(const Table& table, const std::string& key) {
  if (is_displaced(table, key)) return std::nullopt;
  const std::string text = table.at(key).text();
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
