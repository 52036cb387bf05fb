#include "rating/coil/requirements.hpp"

namespace finflow {

std::vector<Shortfall> shortfalls(const Requirements& wanted, const RatingCase& rated, const Rating& rating) {
  std::vector<Shortfall> list;
  const auto compared = [](const Code& code, double reached, double asked, Shown as) {
    return Diagnostic(code, {{"reached", reached, as}, {"asked", asked, as}});
  };
  if (const auto least = wanted.heat_rate) {
    list.push_back({"heat_rate", true, 1 - rating.heat_rate / *least,
                    compared("heat_rate_missed"_code, rating.heat_rate, *least, Shown::heat_rate)});
  }
  if (const auto target = wanted.air_outlet_temperature) {
    const double reached = rating.air_outlet.temperature;
    list.push_back({"air_outlet_temperature", true,
                    (reached - *target) / (rated.air.inlet.temperature - *target),
                    compared("air_outlet_missed"_code, reached, *target, Shown::temperature)});
  }
  if (const auto target = wanted.water_outlet_temperature) {
    const double reached = rating.water_outlet_temperature;
    const double short_by = (reached - *target) / (rated.tubes.temperature - *target);
    list.push_back({"water_outlet_temperature", true, wanted.water_flow_grows ? -short_by : short_by,
                    compared("water_outlet_missed"_code, reached, *target, Shown::temperature)});
  }
  const auto at_most = [&](const char* key, const Code& code, double value, std::optional<double> limit,
                           Shown as) {
    if (limit) list.push_back({key, false, value / *limit - 1, compared(code, value, *limit, as)});
  };
  at_most("max_air_pressure_drop", "air_pressure_drop_exceeded"_code, rating.air_pressure_drop,
          wanted.max_air_pressure_drop, Shown::air_pressure_drop);
  at_most("max_water_pressure_drop", "water_pressure_drop_exceeded"_code, rating.water_pressure_drop(),
          wanted.max_water_pressure_drop, Shown::liquid_pressure_drop);
  at_most("max_fan_power", "fan_power_exceeded"_code, rating.fan_power, wanted.max_fan_power,
          Shown::fan_power);
  at_most("max_core_volume", "core_volume_exceeded"_code, rated.coil.core_volume(), wanted.max_core_volume,
          Shown::volume);
  return list;
}

}  // namespace finflow
