#include "rating/coil/requirements.hpp"

#include <fmt/format.h>

#include "base/properties/air.hpp"

namespace finflow {

std::vector<Shortfall> shortfalls(const Requirements& wanted, const RatingCase& rated, const Rating& rating) {
  std::vector<Shortfall> list;
  if (wanted.heat_rate) {
    list.push_back(
        {"heat_rate", true, 1 - rating.heat_rate / *wanted.heat_rate,
         fmt::format("heat rate {:.6g} W against at least {:.6g} W", rating.heat_rate, *wanted.heat_rate)});
  }
  if (const auto target = wanted.air_outlet_temperature) {
    const double reached = rating.air_outlet.temperature;
    list.push_back({"air_outlet_temperature", true,
                    (reached - *target) / (rated.air.inlet.temperature - *target),
                    fmt::format("air outlet {:.2f} C against {:.2f} C", reached - zero_celsius,
                                *target - zero_celsius)});
  }
  if (const auto target = wanted.water_outlet_temperature) {
    const double reached = rating.water_outlet_temperature;
    const double short_by = (reached - *target) / (rated.tubes.temperature - *target);
    list.push_back({"water_outlet_temperature", true, wanted.water_flow_grows ? -short_by : short_by,
                    fmt::format("water outlet {:.2f} C against {:.2f} C", reached - zero_celsius,
                                *target - zero_celsius)});
  }
  const auto at_most = [&](const char* key, const char* name, const char* unit, double value,
                           std::optional<double> limit) {
    if (limit) {
      list.push_back(
          {key, false, value / *limit - 1,
           fmt::format("{} {:.6g} {} against at most {:.6g} {}", name, value, unit, *limit, unit)});
    }
  };
  at_most("max_air_pressure_drop", "air pressure drop", "Pa", rating.air_pressure_drop,
          wanted.max_air_pressure_drop);
  at_most("max_water_pressure_drop", "water pressure drop", "Pa", rating.water_pressure_drop(),
          wanted.max_water_pressure_drop);
  at_most("max_fan_power", "fan power", "W", rating.fan_power, wanted.max_fan_power);
  at_most("max_core_volume", "core volume", "m3", core_volume(rated.coil), wanted.max_core_volume);
  return list;
}

double core_volume(const Coil& coil) {
  return coil.face_area() * coil.surface.rows * coil.surface.longitudinal_pitch;
}

}  // namespace finflow
