#include "base/input/air_pressure.hpp"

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

}  // namespace finflow
