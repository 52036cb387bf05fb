#include "base/units/unit_table.hpp"

#include <algorithm>
#include <numbers>

namespace finflow {
namespace {

using namespace unit_size;  // NOLINT(google-build-using-namespace)

constexpr double atmosphere = 101325;     // [Pa]
constexpr double normal_density = 1.293;  // [kg/m3]

std::vector<NamedUnit> pressure_units(const std::vector<NamedUnit>& more) {
  std::vector<NamedUnit> units{
      {{"Pa"}, 1},
      {{"hPa", "mbar"}, 100},
      {{"kPa"}, 1e3},
      {{"MPa"}, 1e6},
      {{"mPa"}, 1e-3},
      {{"bar", "bara"}, 1e5},
      {{"atm"}, atmosphere},
      {{"psi", "psia"}, psi},
      {{"inH2O", "in wg", "in wc"}, 1000 * gravity * inch},
      {{"ftH2O", "ft wg", "ft wc"}, 1000 * gravity * foot, 0, "read_as_water_column"_code},
      {{"mmH2O", "mmAq", "mm wg", "mm wc"}, gravity},
      {{"mH2O", "m wg", "m wc"}, 1000 * gravity},
      {{"inHg"}, 13595.1 * gravity * inch},
      {{"mmHg"}, 13.5951 * gravity}};
  units.insert(units.end(), more.begin(), more.end());
  return units;
}

NamedUnit gauge(const char* spelling, double factor) {
  const Record sea_level{{"atmosphere", atmosphere, Shown::absolute_pressure}};
  return {{spelling}, factor, atmosphere / factor, Diagnostic("read_as_gauge_pressure"_code, sea_level)};
}

std::vector<NamedUnit> standard_flow_units() {
  const Code standard = "read_as_us_standard_air"_code;
  const Code normal = "read_as_normal_air"_code;
  return {{{"scfm"}, 0.075 * pound / minute, 0, standard},
          {{"scfh"}, 0.075 * pound / hour, 0, standard},
          {{"Nm3/h", "Nm3/hr"}, normal_density / hour, 0, normal},
          {{"Nm3/min"}, normal_density / minute, 0, normal},
          {{"Nm3/s"}, normal_density, 0, normal},
          {{"NL/min"}, 1e-3 * normal_density / minute, 0, normal},
          {{"Sm3/h", "Sm3/hr"}, 1.225 / hour, 0, "read_as_metric_standard_air"_code}};
}

std::vector<UnitList> all_units() {
  const Code per_dry_air = "read_per_dry_air"_code;
  using enum Quantity;
  return {
      {dimensionless, "pure number", Shown::number, {{{"%", "percent"}, 0.01}}},
      {length,
       "length",
       Shown::small_length,
       {{{"mm", "millimetre", "millimetres", "millimeter", "millimeters"}, 1e-3},
        {{"cm"}, 1e-2},
        {{"m", "metre", "metres", "meter", "meters"}, 1},
        {{"um", "micron", "microns"}, 1e-6},
        {{"in", "inch", "inches", "\"", "″", "”", "''"}, inch},
        {{"ft", "foot", "feet"}, foot},
        {{"mil", "mils", "thou"}, inch / 1000}},
       true},
      {area,
       "area",
       Shown::area,
       {{{"m2"}, 1},
        {{"cm2"}, 1e-4},
        {{"mm2"}, 1e-6},
        {{"ft2", "sq ft"}, foot * foot},
        {{"in2", "sq in"}, inch * inch}}},
      {volume,
       "volume",
       Shown::volume,
       {{{"m3"}, 1},
        {{"L"}, 1e-3},
        {{"cm3"}, 1e-6},
        {{"ft3"}, foot * foot * foot},
        {{"in3"}, inch * inch * inch}}},
      {angle,
       "angle",
       Shown::angle,
       {{{"deg", "degree", "degrees", "°"}, std::numbers::pi / 180}, {{"rad"}, 1}},
       true},
      {temperature,
       "temperature",
       Shown::temperature,
       {{{"C", "degC", "degrees C", "oC", "celsius", "℃"}, 1, 273.15},
        {{"K", "kelvin"}, 1},
        {{"F", "degF", "degrees F", "oF", "fahrenheit", "℉"}, rankine, 459.67},
        {{"R", "degR"}, rankine}},
       true},
      {temperature_difference,
       "temperature difference",
       Shown::temperature_difference,
       {{{"K", "C", "degC", "degrees C", "oC", "℃"}, 1},
        {{"F", "degF", "degrees F", "oF", "℉", "R"}, rankine}},
       true},
      {pressure, "pressure difference", Shown::air_pressure_drop, pressure_units({{{"psid"}, psi}})},
      {velocity,
       "velocity",
       Shown::air_velocity,
       {{{"m/s", "m/sec"}, 1},
        {{"km/h"}, 1000 / hour},
        {{"ft/s", "ft/sec", "fps"}, foot},
        {{"ft/min", "fpm"}, foot / minute},
        {{"mph"}, 5280 * foot / hour}}},
      {mass_flow,
       "mass flow",
       Shown::mass_flow,
       {{{"kg/s"}, 1},
        {{"g/s"}, 1e-3},
        {{"kg/min"}, 1 / minute},
        {{"kg/h", "kg/hr"}, 1 / hour},
        {{"lb/s", "lbm/s"}, pound},
        {{"lb/min", "lbm/min"}, pound / minute},
        {{"lb/h", "lb/hr", "lbm/h", "lbm/hr"}, pound / hour}}},
      {volume_flow,
       "volume flow",
       Shown::air_volume_flow,
       {{{"m3/s"}, 1},
        {{"m3/min"}, 1 / minute},
        {{"m3/h", "m3/hr", "cmh"}, 1 / hour},
        {{"L/s"}, 1e-3},
        {{"L/min", "lpm"}, 1e-3 / minute},
        {{"L/h", "L/hr"}, 1e-3 / hour},
        {{"cfm", "acfm", "ft3/min"}, foot * foot * foot / minute},
        {{"gpm", "gal/min"}, gallon / minute}}},
      {power,
       "power",
       Shown::heat_rate,
       {{{"W"}, 1},
        {{"kW"}, 1e3},
        {{"MW"}, 1e6},
        {{"mW"}, 1e-3},
        {{"Btu/h", "Btu/hr", "Btuh"}, btu / hour},
        {{"MBH"}, 1000 * btu / hour},
        {{"ton", "tons", "TR"}, 12000 * btu / hour},
        {{"hp"}, 550 * foot * pound * gravity}}},
      {time, "time", Shown::time, {{{"s", "sec"}, 1}, {{"min"}, minute}, {{"h", "hr"}, hour}}},
      {density,
       "density",
       Shown::density,
       {{{"kg/m3"}, 1}, {{"g/cm3"}, 1e3}, {{"lb/ft3", "lbm/ft3"}, pound / (foot * foot * foot)}}},
      {viscosity,
       "dynamic viscosity",
       Shown::viscosity,
       {{{"Pa s", "kg/(m s)", "N s/m2"}, 1},
        {{"mPa s", "cP"}, 1e-3},
        {{"uPa s"}, 1e-6},
        {{"lb/(ft s)", "lbm/(ft s)"}, pound / foot},
        {{"lb/(ft h)", "lbm/(ft h)", "lb/(ft hr)"}, pound / (foot * hour)}}},
      {conductivity,
       "thermal conductivity",
       Shown::conductivity,
       {{{"W/(m K)", "W/(m C)"}, 1},
        {{"mW/(m K)"}, 1e-3},
        {{"Btu/(h ft F)", "Btu/(hr ft F)"}, btu_coefficient * foot}}},
      {specific_heat,
       "specific heat",
       Shown::specific_heat,
       {{{"J/(kg K)", "J/(kg C)"}, 1},
        {{"kJ/(kg K)", "kJ/(kg C)"}, 1e3},
        {{"Btu/(lb F)", "Btu/(lbm F)"}, btu / (pound * rankine)}}},
      {heat_transfer_coefficient,
       "heat transfer coefficient",
       Shown::heat_transfer_coefficient,
       {{{"W/(m2 K)", "W/(m2 C)"}, 1},
        {{"kW/(m2 K)"}, 1e3},
        {{"Btu/(h ft2 F)", "Btu/(hr ft2 F)"}, btu_coefficient}}},
      {area_resistance,
       "thermal resistance",
       Shown::area_resistance,
       {{{"m2 K/W", "m2 C/W"}, 1},
        {{"m2 K/kW"}, 1e-3},
        {{"h ft2 F/Btu", "hr ft2 F/Btu"}, 1 / btu_coefficient}}},
      {absolute_pressure, "pressure", Shown::absolute_pressure,
       pressure_units({gauge("psig", psi), gauge("barg", 1e5), gauge("mbarg", 100), gauge("kPag", 1e3),
                       gauge("MPag", 1e6)})},
      {humidity_ratio,
       "humidity ratio",
       Shown::humidity_ratio,
       {{{"kg/kg", "lb/lb"}, 1},
        {{"g/kg"}, 1e-3, 0, per_dry_air},
        {{"gr/lb", "grains/lb"}, 1.0 / 7000, 0, per_dry_air},
        {{"%", "percent"}, 0.01}}},
      {standard_flow, "standard air flow", Shown::mass_flow, standard_flow_units()},
      {standard_velocity,
       "standard air velocity",
       Shown::mass_velocity,
       {{{"sfpm"}, 0.075 * pound / (foot * foot * minute), 0, "read_as_us_standard_air"_code},
        {{"Nm/s"}, normal_density, 0, "read_as_normal_air"_code}}},
  };
}

}  // namespace

const std::vector<UnitList>& unit_lists() {
  static const std::vector<UnitList> lists = all_units();
  return lists;
}

const UnitList& units_of(Quantity quantity) {
  const auto found = std::ranges::find(unit_lists(), quantity, &UnitList::quantity);
  return unit_lists().at(found - unit_lists().begin());
}

}  // namespace finflow
