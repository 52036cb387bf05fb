#include "input/case/trade_words.hpp"

#include <algorithm>

#include "base/io/words.hpp"

namespace finflow {
namespace {

struct TradeWord {
  std::vector<std::string> keys;  // bare for any table, or dotted for one
  Code advice;
};

const std::vector<TradeWord>& trade_words() {
  static const std::vector<TradeWord> words{
      {{"tube_inner_diameter", "tube_inside_diameter", "inner_diameter", "inside_diameter", "tube_id", "bore",
        "tube_bore"},
       "give_tube_wall"_code},
      {{"tube_outer_diameter", "tube_outside_diameter", "outer_diameter", "outside_diameter", "tube_od"},
       "give_tube_diameter"_code},
      {{"fins_per_foot", "fins_per_ft", "fpf"}, "give_fins_per_inch"_code},
      {{"fins_per_metre", "fins_per_meter", "fins_per_m", "fins_per_cm", "fin_density"},
       "give_fin_pitch_for_density"_code},
      {{"fpi"}, "called_fins_per_inch"_code},
      {{"fin_spacing", "fin_gap"}, "give_fin_pitch_for_gap"_code},
      {{"surface.conductivity", "surface.thermal_conductivity"}, "called_fin_conductivity"_code},
      {{"surface.density", "surface.specific_heat"}, "metal_capacity_unused"_code},
      {{"fin_efficiency", "surface_efficiency"}, "fin_efficiency_is_result"_code},
      {{"dry_bulb_temperature", "dry_bulb", "inlet_dry_bulb", "entering_dry_bulb",
        "entering_air_temperature"},
       "called_inlet_temperature"_code},
      {{"outlet_temperature", "leaving_temperature", "exit_temperature", "return_temperature",
        "water_outlet_temperature", "temperature_rise", "temperature_drop"},
       "outlet_temperature_is_result"_code},
      {{"elevation", "height_above_sea_level"}, "called_altitude"_code},
      {{"glycol", "glycol_percent", "glycol_concentration", "antifreeze", "brine", "coolant"},
       "give_glycol_as_fluid"_code},
      {{"pressure_drop", "air_pressure_drop", "water_pressure_drop"}, "pressure_drop_is_result"_code},
      {{"water.pressure", "tube.pressure", "steam_pressure"}, "tube_pressure_unused"_code},
      {{"water.velocity", "water_velocity"}, "give_water_flow"_code},
      {{"coil.tubes", "tube_count", "number_of_tubes"}, "give_tubes_per_row_for_count"_code},
      {{"face_height", "coil.height"}, "give_tubes_per_row_for_height"_code},
      {{"kinematic_viscosity"}, "give_dynamic_viscosity"_code},
      {{"specific_humidity", "absolute_humidity"}, "give_humidity_ratio"_code}};
  return words;
}

void explain_keys_of(const Table& table, const std::vector<std::string>& known) {
  for (const std::string& key : table.keys()) {
    const std::string dotted = lower_case(table.place(key).key);
    if (std::ranges::count(known, dotted) > 0) continue;
    for (const TradeWord& word : trade_words()) {
      if (std::ranges::count(word.keys, dotted) + std::ranges::count(word.keys, lower_case(key)) > 0) {
        table.fail(key, "unknown_key"_code, {{"hint", Diagnostic(word.advice)}});
      }
    }
  }
}

}  // namespace

void explain_trade_words(const Table& root, const std::vector<std::string>& known) {
  explain_keys_of(root, known);
  for (const char* name : {"surface", "flow", "fluid", "coil", "air", "water", "tube"}) {
    if (const auto table = root.find(name); table && table->is_table())
      explain_keys_of(table->table(), known);
  }
}

}  // namespace finflow
