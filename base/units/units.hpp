#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/diagnostic/error.hpp"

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
  pressure,  // a difference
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
  area_resistance,    // fouling and contact
  absolute_pressure,  // also takes gauge units
  humidity_ratio,
  standard_flow,      // a volume flow of air at a standard state; the result is the mass flow
  standard_velocity,  // likewise; the result is the mass flow per area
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

// Whether the text is a number followed by one of this quantity's units.
bool has_unit_of(std::string_view text, Quantity quantity);

// For a value in a unit that rests on a convention, such as "100 psig": how it is read.
std::optional<Diagnostic> how_read(std::string_view text);

// How the trade shows a quantity; a flow, a velocity or a pressure drop is that of air, and a length small.
Shown shown_of(Quantity quantity);

// The name of a JSON key or a CSV column: "fin_pitch" and a length give "fin_pitch_m".
std::string column_name(const std::string& key, Quantity quantity);

}  // namespace finflow
