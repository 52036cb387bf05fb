#include "input/case/trade_words.hpp"

#include <algorithm>

#include "base/io/words.hpp"

namespace finflow {
namespace {

struct TradeWord {
  std::vector<std::string> keys;  // bare for any table, or dotted for one
  const char* advice;
};

const std::vector<TradeWord>& trade_words() {
  static const std::vector<TradeWord> words{
      {{"tube_inner_diameter", "tube_inside_diameter", "inner_diameter", "inside_diameter", "tube_id", "bore",
        "tube_bore"},
       "the bore follows from the wall: give surface.tube_wall_thickness, which is half of the outside "
       "diameter less the bore"},
      {{"tube_outer_diameter", "tube_outside_diameter", "outer_diameter", "outside_diameter", "tube_od"},
       "the outside diameter of the bare tube is called surface.tube_diameter"},
      {{"fins_per_foot", "fins_per_ft", "fpf"},
       "divide it by 12, and give the result as surface.fins_per_inch"},
      {{"fins_per_metre", "fins_per_meter", "fins_per_m", "fins_per_cm", "fin_density"},
       "give its inverse, the distance from one fin to the next, as surface.fin_pitch"},
      {{"fpi"}, "it is called surface.fins_per_inch"},
      {{"fin_spacing", "fin_gap"},
       "give surface.fin_pitch, which is the gap between two fins plus the thickness of one"},
      {{"surface.conductivity", "surface.thermal_conductivity"},
       "that of the fins is called fin_conductivity"},
      {{"surface.density", "surface.specific_heat"},
       "a steady result does not depend on that of the metal, so remove it"},
      {{"fin_efficiency", "surface_efficiency"},
       "it is a result, and follows from the fin's size and metal, so remove it"},
      {{"dry_bulb_temperature", "dry_bulb", "inlet_dry_bulb", "entering_dry_bulb",
        "entering_air_temperature"},
       "the dry-bulb temperature of the entering air is called inlet_temperature"},
      {{"outlet_temperature", "leaving_temperature", "exit_temperature", "return_temperature",
        "water_outlet_temperature", "temperature_rise", "temperature_drop"},
       "the outlet temperatures are results. finflow size finds the coil, or with size.vary = \"water_flow\" "
       "the flow, that gives size.air_outlet_temperature or size.water_outlet_temperature"},
      {{"elevation", "height_above_sea_level"}, "it is called altitude"},
      {{"glycol", "glycol_percent", "glycol_concentration", "antifreeze", "brine", "coolant"},
       "give water.fluid, \"ethylene-glycol\" or \"propylene-glycol\", and its share of the mass as "
       "water.concentration"},
      {{"pressure_drop", "air_pressure_drop", "water_pressure_drop"},
       "a pressure drop is a result; size and optimize can keep it below a limit"},
      {{"water.pressure", "tube.pressure", "steam_pressure"},
       "the pressure in the tubes is not an input; for steam or a refrigerant, give the saturation "
       "temperature"},
      {{"water.velocity", "water_velocity"},
       "it follows from the water's flow and the circuits, so give the flow"},
      {{"coil.tubes", "tube_count", "number_of_tubes"},
       "divide it by the rows, and give the result as coil.tubes_per_row"},
      {{"face_height", "coil.height"},
       "divide it by the transverse pitch, and give the result as coil.tubes_per_row"},
      {{"kinematic_viscosity"}, "multiply it by the density, and give the result as viscosity"},
      {{"specific_humidity", "absolute_humidity"},
       "convert it to the mass of vapour per mass of dry air, and give that as air.humidity_ratio"}};
  return words;
}

void explain_keys_of(const Table& table, const std::vector<std::string>& known) {
  for (const std::string& key : table.keys()) {
    const std::string dotted = lower_case(table.place(key).key);
    if (std::ranges::count(known, dotted) > 0) continue;
    for (const TradeWord& word : trade_words()) {
      if (std::ranges::count(word.keys, dotted) + std::ranges::count(word.keys, lower_case(key)) > 0) {
        table.fail(key, "unknown key", word.advice);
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
