#include "base/input/air_pressure.hpp"

#include <fmt/format.h>

#include "base/properties/air.hpp"

namespace finflow {
namespace {

double read_atmosphere(const Value& altitude) {
  constexpr double lowest = -5000;  // [m]; the deepest mines
  constexpr double highest = 11'000;
  const double height = altitude.number(Quantity::length);
  if (height < lowest || height > highest) {
    altitude.fail(fmt::format("must be an altitude from {:g} to {:g} m", lowest, highest),
                  "check the unit, or give the pressure instead");
  }
  return atmosphere_at(height);
}

}  // namespace

AirPressure read_air_pressure(const std::optional<Value>& pressure, const std::optional<Value>& altitude) {
  const bool gauge = pressure && has_unit_of(pressure->text(), Quantity::absolute_pressure) &&
                     !has_unit_of(pressure->text(), Quantity::pressure);
  const bool rivals = pressure && altitude && !gauge;
  if (rivals && pressure->revision() == altitude->revision()) {
    altitude->fail("has no effect on an absolute pressure",
                   "keep one of the two, or give the pressure in a gauge unit such as psig");
  }
  AirPressure air;
  air.uses_pressure = pressure && !(rivals && altitude->revision() > pressure->revision());
  if (altitude && (gauge || !air.uses_pressure)) air.atmosphere = read_atmosphere(*altitude);
  air.absolute = air.atmosphere.value_or(standard_atmosphere);
  if (!air.uses_pressure) return air;

  air.absolute = pressure->positive(Quantity::absolute_pressure) + (air.absolute - standard_atmosphere);
  constexpr double least = 1000;  // [Pa]; below it, a bare number was surely meant as bar or kPa
  if (air.absolute < least || air.absolute > air_max_pressure) {
    pressure->fail(
        fmt::format("{:g} Pa absolute is outside the range of the air properties, {:g} kPa to {:g} bar",
                    air.absolute, least / 1e3, air_max_pressure / 1e5),
        "give the absolute pressure with its unit, as in \"3 bar\"");
  }
  return air;
}

}  // namespace finflow
