// Numbers for a person to read, in the units that --units names. All values come in as SI.
#pragma once

#include <string>
#include <string_view>

namespace finflow {

// A quantity as the trade shows it: the pressure drops of air and of water, for one, have different units.
enum class Shown {
  number,                     // no unit
  small_length,               // mm, in
  length,                     // m, in
  altitude,                   // m, ft
  area,                       // m2, ft2
  volume,                     // m3, ft3
  temperature,                // C, F
  temperature_difference,     // K, F
  air_pressure_drop,          // Pa, inH2O
  liquid_pressure_drop,       // kPa, ftH2O
  absolute_pressure,          // kPa, psia
  air_velocity,               // m/s, fpm
  liquid_velocity,            // m/s, ft/s
  air_volume_flow,            // m3/h, cfm
  liquid_volume_flow,         // m3/h, gpm
  mass_flow,                  // kg/s, lb/h
  condensate,                 // kg/h, lb/h
  humidity_ratio,             // g/kg, gr/lb
  heat_rate,                  // W, Btu/h
  fan_power,                  // W, hp
  heat_flux,                  // W/m2, Btu/(h ft2)
  conductance,                // W/K, Btu/(h F)
  resistance,                 // K/W, h F/Btu
  heat_transfer_coefficient,  // W/(m2 K), Btu/(h ft2 F)
  area_resistance,            // m2 K/W, h ft2 F/Btu
  conductivity,               // W/(m K), Btu/(h ft F)
  density,                    // kg/m3, lb/ft3
  viscosity,                  // mPa s, lb/(ft h)
  specific_heat,              // J/(kg K), Btu/(lb F)
  mass_velocity,              // kg/(m2 s), lb/(h ft2)
  percent,                    // of a fraction
  angle,                      // deg
  time,                       // s
  memory,                     // MB
};

// As in the enumeration, for stored diagnostics. An unknown name is a plain number.
std::string shown_name(Shown as);
Shown shown_named(std::string_view name);

// A JSON key or a CSV column without its SI suffix: "heat_rate_w" is a heat rate named "heat_rate". An
// expression of several stays whole.
struct ShownKey {
  std::string name;
  Shown as = Shown::number;
};
ShownKey shown_key(std::string_view key);

// Whether a temperature of this name, in lower case with "_", is a difference.
bool names_a_difference(std::string_view name);

class Display {
 public:
  Display() = default;
  // The `units` of a request: "si", "us", or empty for SI. Throws InputError.
  explicit Display(std::string_view units);

  [[nodiscard]] bool is_us() const { return us_; }

  [[nodiscard]] double number(double si, Shown as) const;
  [[nodiscard]] std::string unit(Shown as) const;

  // "0.0803" and "0.0803 inH2O". Large numbers have no exponent, and temperatures two decimals.
  [[nodiscard]] std::string figure(double si, Shown as, int digits = 4) const;
  [[nodiscard]] std::string text(double si, Shown as, int digits = 4) const;

 private:
  bool us_ = false;
};

}  // namespace finflow
