#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/io/input_error.hpp"

namespace finflow {

// To add a quantity, name it here and list its units in unit_table.cpp.
enum class Quantity {
  dimensionless,  // also takes %
  length,
  area,
  volume,
  angle,  // a bare number is refused; the result is in radians
  temperature,
  temperature_difference,
  pressure,  // absolute, or a difference
  velocity,
  mass_flow,
  volume_flow,
  power,
  time,
  density,
  viscosity,
  conductivity,
  specific_heat,
  heat_transfer_coefficient,
  area_resistance,  // fouling and contact
};

// si = (value + offset) * factor
struct Unit {
  double factor = 1;
  double offset = 0;

  [[nodiscard]] double to_si(double value) const { return (value + offset) * factor; }
};

// Ignores letter case (unless it tells two units apart), degree signs, blanks, brackets and carets.
std::optional<Unit> find_unit(std::string_view spelling, Quantity quantity);

// "18 mm", "5/8 in", "1 1/4 in" or "80 °C" in SI, whatever the locale. A bare number is SI, but is refused
// for lengths, temperatures and angles. Throws InputError at `place`.
double parse_quantity(std::string_view text, Quantity quantity, const Place& place = {});

// The name of a JSON key or a CSV column: "fin_pitch" and a length give "fin_pitch_m".
std::string column_name(const std::string& key, Quantity quantity);

}  // namespace finflow
