#include "input/coil/coil_reader.hpp"

#include <algorithm>
#include <cmath>

#include "base/input/air_pressure.hpp"
#include "base/io/words.hpp"
#include "base/properties/air.hpp"
#include "input/case/flue_gas_reader.hpp"
#include "input/case/surface_reader.hpp"
#include "input/source/correlation_source.hpp"

namespace finflow {
namespace {

// `beyond` is the error for a temperature outside the range.
double temperature_up_to(const Value& value, double most, const Code& beyond) {
  const double temperature = value.number(Quantity::temperature);
  if (temperature < air_min_temperature || temperature > most) {
    value.fail(beyond, {{"given", value.text()},
                        {"range", Datum(std::vector{air_min_temperature, most}, Shown::temperature)}});
  }
  return temperature;
}

double air_temperature(const Value& value) {
  return temperature_up_to(value, air_max_temperature, "temperature_beyond_air_properties"_code);
}

double read_humidity_ratio(const Table& air, const std::string& key, double temperature, double pressure) {
  const Value value = air.at(key);
  const auto saturation_temperature = [&](const Value& given) {
    return temperature_up_to(given, saturation_max_temperature, "beyond_saturation_pressure"_code);
  };
  double ratio = 0;
  if (key == "humidity_ratio") {
    ratio = value.non_negative(Quantity::humidity_ratio);
  } else if (key == "relative_humidity") {
    ratio = humidity_ratio_of_relative(read_share(value), saturation_temperature(air.at("inlet_temperature")),
                                       pressure);
  } else if (key == "dew_point") {
    ratio = saturation_humidity_ratio(saturation_temperature(value), pressure);
  } else {
    ratio = humidity_ratio_of_wet_bulb(temperature, saturation_temperature(value), pressure);
  }
  constexpr double rounding = 1e-9;
  if (ratio < 0) value.fail("wet_bulb_below_dry_air"_code);
  if (ratio > saturation_humidity_ratio(temperature, pressure) * (1 + rounding))
    value.fail("more_vapour_than_air_holds"_code);
  if (!(ratio <= 1)) value.fail("more_steam_than_air"_code);
  return ratio;
}

AirSupply read_air(const Table& table, const std::optional<Fluid>& gas) {
  using Measure = AirFlow::Measure;
  AirSupply air;
  air.gas = gas;
  air.pressure = read_air_pressure(table.find("pressure"), table.find("altitude")).absolute;
  air.inlet.temperature = air_temperature(table.at("inlet_temperature"));
  const auto vapour = table.at_most_one_of(
      {"composition", "relative_humidity", "wet_bulb_temperature", "dew_point", "humidity_ratio"});
  if (vapour == "composition") {
    air.flue_gas = read_flue_gas(table, gas.has_value());
  } else if (vapour && table.has("composition")) {
    table.at(*vapour).fail("humidity_of_flue_gas"_code);
  } else if (vapour && !gas) {
    air.inlet.humidity_ratio = read_humidity_ratio(table, *vapour, air.inlet.temperature, air.pressure);
  }
  const double over_air = air.flue_gas ? air.flue_gas->relative_density() : 1;
  const std::string key = table.one_of({"face_velocity", "volume_flow", "mass_flow"});
  const Value flow = table.at(key);
  if (gas && (has_unit_of(flow.text(), Quantity::standard_velocity) ||
              has_unit_of(flow.text(), Quantity::standard_flow)))
    flow.fail("standard_flow_of_gas"_code, {{"given", flow.text()}});
  if (key == "face_velocity" && has_unit_of(flow.text(), Quantity::standard_velocity)) {
    air.flow = {Measure::face_velocity,
                flow.positive(Quantity::standard_velocity) * over_air / air.inlet_density()};
  } else if (key == "face_velocity") {
    air.flow = {Measure::face_velocity, flow.positive(Quantity::velocity)};
  } else if (has_unit_of(flow.text(), Quantity::standard_flow)) {
    air.flow = {Measure::mass_flow, flow.positive(Quantity::standard_flow) * over_air};
  } else if (key == "volume_flow") {
    air.flow = {Measure::volume_flow, flow.positive(Quantity::volume_flow)};
  } else {
    air.flow = {Measure::mass_flow, flow.positive(Quantity::mass_flow)};
  }
  if (const auto efficiency = table.find("fan_efficiency")) {
    air.fan_efficiency = std::min(efficiency->positive(), read_share(*efficiency));
  }
  return air;
}

double read_water_flow(const Table& table, double density) {
  const std::string key = table.one_of({"mass_flow", "volume_flow"});
  const Value flow = table.at(key);
  if (has_unit_of(flow.text(), Quantity::standard_flow)) {
    flow.fail("air_flow_as_water_flow"_code, {{"given", flow.text()}});
  }
  return key == "mass_flow" ? flow.positive(Quantity::mass_flow)
                            : flow.positive(Quantity::volume_flow) * density;
}

TubeSupply read_tube_side(const Table& root, double air_inlet, bool seeks_water_flow) {
  const std::optional<std::string> side = root.at_most_one_of({"water", "tube"});
  if (!side) root.fail("water", "missing_tube_side"_code);
  const Table table = root.table(*side);
  const Value temperature = table.at(side == "water" ? "inlet_temperature" : "temperature");
  TubeSupply tubes;
  if (side == "water") {
    tubes.liquid = read_liquid(table);
    tubes.temperature = read_liquid_temperature(temperature, tubes.liquid);
    for (const char* key : {"mass_flow", "volume_flow"}) {
      if (seeks_water_flow && table.has(key)) table.at(key).set_aside();
    }
    tubes.water_mass_flow =
        seeks_water_flow ? 1 : read_water_flow(table, tubes.liquid.at(tubes.temperature).density);
  } else {
    tubes.temperature = air_temperature(temperature);
  }
  constexpr double least_difference = 1e-3;  // [K]
  if (std::abs(tubes.temperature - air_inlet) < least_difference)
    temperature.fail("equal_inlet_temperatures"_code);
  if (const auto coefficient = table.find("heat_transfer_coefficient")) {
    tubes.coefficient = coefficient->positive(Quantity::heat_transfer_coefficient);
  }
  return tubes;
}

void read_circuitry(const Table& table, Coil& coil) {
  const int tubes = static_cast<int>(coil.tubes());
  if (const auto key = table.at_most_one_of({"passes", "circuits"})) {
    (key == "passes" ? coil.passes : coil.circuits) = table.at(*key).integer(1, tubes);
  }
  if (const auto arrangement = table.find("arrangement")) {
    coil.counterflow = arrangement->choice<bool>({{"counterflow", true}, {"parallel", false}});
  }
}

SurfaceCorrelation dry_law(SurfaceCorrelation law, const Place& place) {
  if (law.wetness == Wetness::dry) return law;
  throw InputError(place, "correlation_not_for_dry_fins"_code,
                   {{"correlation", law.name}, {"is_wet", law.wetness == Wetness::wet}});
}

// Of several sources, the first with a j gives the heat transfer, and the last with an f the friction.
void adopt_law(const SurfaceCorrelation& law, AirSideChoice& choice) {
  if (law.f_fanning) choice.friction = law;
  if (law.j && !choice.heat) choice.heat = law;
}

AirSideChoice read_air_side(const Table& table, const mesh::SurfaceDimensions& surface,
                            const std::vector<std::string>& with, bool is_simulated) {
  AirSideChoice choice;
  const auto load = [&](const Value& value) {
    return load_air_side(value.text(), folder_of(value), surface, value.place());
  };
  const Place option{.file = "--with"};
  for (const std::string& source : with)
    adopt_law(dry_law(load_air_side(source, {}, surface, option), option), choice);
  const bool has_friction = choice.friction || is_simulated;
  if (const auto heat = table.find("correlation"); heat && (is_simulated || !with.empty())) {
    heat->set_aside();
  } else if (heat) {
    adopt_law(dry_law(load(*heat), heat->place()), choice);
    if (!choice.heat) heat->fail("air_side_gives_no_j"_code);
  }
  if (const auto friction = table.find("friction_correlation"); friction && has_friction) {
    friction->set_aside();
  } else if (friction) {
    choice.friction = dry_law(load(*friction), friction->place());
    if (!choice.friction->f_fanning) friction->fail("air_side_gives_no_f"_code);
  }
  if (const auto wet = table.find("wet_correlation")) {
    choice.wet_is_settled = true;
    if (lower_case(wet->text()) != "none") {
      choice.wet = load(*wet);
      if (choice.wet->wetness == Wetness::frosted) wet->fail("frost_not_rated"_code);
    }
  }
  return choice;
}

}  // namespace

Coil read_coil(const Table& root, bool carries_water) {
  const Table surface = root.table("surface");
  const Table table = root.table("coil");
  Coil coil;
  coil.surface = read_surface(surface);
  if (coil.surface.periodic) surface.fail("rows", "periodic_coil"_code);
  if (coil.surface.rows > max_rated_rows)
    surface.fail("rows", "too_many_rows_to_rate"_code, {{"most", max_rated_rows}});
  coil.tubes_per_row = table.at("tubes_per_row").integer(1, max_tubes_per_row);
  coil.tube_length = table.at("tube_length").positive(Quantity::length);
  if (coil.tube_length < coil.surface.fin_pitch)
    table.fail("tube_length", "tube_shorter_than_fin_pitch"_code);
  if (carries_water || root.has("water")) read_circuitry(table, coil);
  if (carries_water && !coil.surface.wall_thickness()) {
    surface.fail("tube_wall_thickness", "missing_tube_wall"_code);
  }
  if (coil.surface.wall_thickness()) {
    coil.tube_side.wall_conductivity = read_conductivity(table, "tube");
  }
  const auto resistance = [&](const char* key) {
    return table.has(key) ? table.at(key).non_negative(Quantity::area_resistance) : 0;
  };
  coil.tube_side.contact_resistance = resistance("contact_resistance");
  coil.air_fouling = resistance("air_fouling_resistance");
  coil.tube_side.fouling_resistance = resistance("water_fouling_resistance");
  return coil;
}

RatingCase read_rating_case(const Table& root, const std::vector<std::string>& with, bool seeks_water_flow,
                            bool is_simulated) {
  RatingCase rated;
  rated.coil = read_coil(root, root.has("water"));
  rated.air = read_air(root.table("air"), read_gas(root));
  rated.tubes = read_tube_side(root, rated.air.inlet.temperature, seeks_water_flow);
  rated.air_side = read_air_side(root.table("air_side"), rated.coil.surface, with, is_simulated);
  return rated;
}

double read_share(const Value& value) {
  const double share = value.non_negative();
  if (share > 1) value.fail("share_above_whole"_code, {{"given", value.text()}});
  return share;
}

Requirements read_requirements(const Table& table, const RatingCase& rated) {
  const auto optional = [&](const char* key, Quantity quantity) {
    return table.has(key) ? std::optional(table.at(key).positive(quantity)) : std::nullopt;
  };
  Requirements wanted;
  const auto duty = table.at_most_one_of({"heat_rate", "air_outlet_temperature", "water_outlet_temperature"});
  if (duty == "heat_rate") {
    wanted.heat_rate = optional("heat_rate", Quantity::power);
  } else if (duty == "water_outlet_temperature") {
    if (!rated.tubes.water_mass_flow) table.fail(*duty, "tubes_carry_no_water"_code);
    const double target = read_liquid_temperature(table.at(*duty), rated.tubes.liquid);
    if ((target - rated.tubes.temperature) * (target - rated.air.inlet.temperature) >= 0) {
      table.fail(*duty, "water_outlet_beyond_inlets"_code,
                 {{"water", rated.tubes.temperature, Shown::temperature},
                  {"air", rated.air.inlet.temperature, Shown::temperature}});
    }
    wanted.water_outlet_temperature = target;
  } else if (duty) {
    const double target = table.at(*duty).number(Quantity::temperature);
    const double inlet = rated.air.inlet.temperature;
    if ((inlet - target) * (inlet - rated.tubes.temperature) <= 0) {
      table.fail(*duty, "air_outlet_beyond_inlet"_code,
                 {{"cools", inlet > rated.tubes.temperature}, {"air", inlet, Shown::temperature}});
    }
    wanted.air_outlet_temperature = target;
  }
  wanted.max_air_pressure_drop = optional("max_air_pressure_drop", Quantity::pressure);
  if (rated.tubes.water_mass_flow)
    wanted.max_water_pressure_drop = optional("max_water_pressure_drop", Quantity::pressure);
  wanted.max_fan_power = optional("max_fan_power", Quantity::power);
  wanted.max_core_volume = optional("max_core_volume", Quantity::volume);
  return wanted;
}

}  // namespace finflow
