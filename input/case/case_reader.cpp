#include "input/case/case_reader.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>

#include "base/input/air_pressure.hpp"
#include "base/io/words.hpp"
#include "base/properties/air.hpp"
#include "input/case/flue_gas_reader.hpp"
#include "input/case/surface_reader.hpp"
#include "mesh/surface/areas.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

std::vector<std::string> flow_keys() {
  return {"reynolds",
          "face_velocity",
          "inlet_temperature",
          "wall_temperature",
          "pressure",
          "tube_side_temperature",
          "tube_side_coefficient",
          "contact_resistance",
          "tube_material",
          "tube_conductivity",
          "altitude",
          "composition"};
}

std::vector<std::string> fluid_property_keys() {
  return {"density", "viscosity", "conductivity", "specific_heat"};
}

// The pressure may stand in [flow] or in [fluid].
std::optional<Value> find_pressure(const Table& flow, const Table& fluid) {
  const auto in_flow = flow.find("pressure");
  const auto in_fluid = fluid.find("pressure");
  if (in_fluid && flow.has("altitude")) in_fluid->fail("fluid_pressure_with_altitude"_code);
  if (!in_flow || !in_fluid) {
    return in_flow ? in_flow : in_fluid;
  }
  if (in_flow->revision() == in_fluid->revision()) {
    in_fluid->fail("given_too"_code, {{"other", "flow.pressure"}});
  }
  return in_flow->revision() > in_fluid->revision() ? in_flow : in_fluid;
}

// A key under the wrong heading, or above a forgotten one, is better sent home than called unknown.
void refuse_misplaced_keys(const Table& table, const std::vector<std::string>& own_keys) {
  for (const std::string& dotted : case_keys()) {
    const std::size_t dot = dotted.find('.');
    const std::string key = dotted.substr(dot + 1);
    if (table.has(key) && std::find(own_keys.begin(), own_keys.end(), key) == own_keys.end()) {
      table.fail(key, "misplaced_key"_code,
                 {{"table", dot == std::string::npos ? "" : dotted.substr(0, dot)}});
    }
  }
}

void allow_case_keys(const Table& table, const std::vector<std::string>& own_keys) {
  refuse_misplaced_keys(table, own_keys);
  table.allow_only(own_keys);
}

// Beyond the range of the air properties, the air is an ideal gas.
double inlet_air_density(const Case& coil) {
  const double temperature = coil.inlet_temperature;
  const double within = std::clamp(temperature, air_min_temperature, air_max_temperature);
  return air_or_flue_gas(coil.flue_gas, within, coil.pressure).density * within / temperature;
}

void read_fluid(const Table& fluid, const Table& flow, Case& coil) {
  const double temperature = (coil.inlet_temperature + coil.wall_temperature) / 2;
  const std::vector<std::string> keys = fluid_property_keys();
  const bool is_given = std::ranges::any_of(keys, [&](const std::string& key) { return fluid.has(key); });
  coil.flue_gas = read_flue_gas(flow, is_given);
  if (!is_given) {
    if (temperature < air_min_temperature || temperature > air_max_temperature) {
      flow.fail("inlet_temperature", "beyond_air_properties"_code,
                {{"temperature", temperature, Shown::temperature},
                 {"least", air_min_temperature, Shown::temperature},
                 {"most", air_max_temperature, Shown::temperature}});
    }
    coil.fluid = air_or_flue_gas(coil.flue_gas, temperature, coil.pressure);
    coil.is_air = true;
    coil.expansion = inlet_air_density(coil) / coil.fluid.density;
    return;
  }
  for (const std::string& key : keys) {
    if (!fluid.has(key)) {
      fluid.fail(key, "missing_fluid_property"_code);
    }
  }
  coil.fluid = {.density = fluid.at("density").positive(Quantity::density),
                .viscosity = fluid.at("viscosity").positive(Quantity::viscosity),
                .conductivity = fluid.at("conductivity").positive(Quantity::conductivity),
                .specific_heat = fluid.at("specific_heat").positive(Quantity::specific_heat)};
}

void read_flow_rate(const Table& flow, ResolvedCase& resolved) {
  Case& coil = resolved.coil;
  const double reynolds_per_velocity = coil.fluid.density * mesh::reference_length(coil.surface) /
                                       (coil.fluid.viscosity * mesh::surface_areas(coil.surface).sigma());
  const std::string key = flow.one_of({"reynolds", "face_velocity"});
  if (key == "reynolds") {
    resolved.reynolds = flow.at(key).positive();
    coil.mean_density_velocity = resolved.reynolds / reynolds_per_velocity;
  } else {
    const Value speed = flow.at(key);
    const double over_air = coil.flue_gas ? coil.flue_gas->relative_density() : 1;
    coil.mean_density_velocity =
        has_unit_of(speed.text(), Quantity::standard_velocity)
            ? speed.positive(Quantity::standard_velocity) * over_air / coil.fluid.density
            : speed.positive(Quantity::velocity) * coil.expansion;
    resolved.reynolds = coil.mean_density_velocity * reynolds_per_velocity;
  }
  if (!std::isnormal(resolved.reynolds) || !std::isnormal(coil.mean_density_velocity)) {
    flow.fail(key, "no_finite_flow"_code);
  }
}

// The tubes are at wall_temperature, or hold a fluid at tube_side_temperature.
void read_tubes(const Table& flow, const Table& surface, Case& coil) {
  const bool holds_fluid =
      flow.at_most_one_of({"wall_temperature", "tube_side_temperature"}) == "tube_side_temperature";
  const std::string key = holds_fluid ? "tube_side_temperature" : "wall_temperature";
  const Value temperature = flow.at(key);
  coil.wall_temperature = temperature.number(Quantity::temperature);
  constexpr double conversion_noise = 1e-9;  // [K]
  if (std::abs(coil.inlet_temperature - coil.wall_temperature) < conversion_noise) {
    flow.fail(key, "wall_at_inlet_temperature"_code);
  }
  TubeSide& side = coil.tube_side;
  if (holds_fluid) {
    side.coefficient = flow.at("tube_side_coefficient").positive(Quantity::heat_transfer_coefficient);
  }
  for (const char* inner : {"tube_side_coefficient", "tube_material", "tube_conductivity"}) {
    // An override of the wall temperature displaces all that lies behind the wall.
    if (!holds_fluid && flow.has(inner) && flow.at(inner).revision() >= temperature.revision()) {
      flow.fail(inner, "key_needs_tube_side"_code);
    }
  }
  if (holds_fluid && flow.at_most_one_of({"tube_material", "tube_conductivity"})) {
    side.wall_conductivity = read_conductivity(flow, "tube");
    if (!coil.surface.wall_thickness()) {
      surface.fail("tube_wall_thickness", "tube_conductivity_needs_wall"_code);
    }
  }
  if (const auto contact = flow.find("contact_resistance")) {
    side.contact_resistance = contact->non_negative(Quantity::area_resistance);
  }
}

Diagnostics idle_case_keys(const Table& root, const Case& coil) {
  Diagnostics notes;
  for (const char* name : {"surface", "flow", "fluid", "numerics"}) {
    // Whatever an override has displaced is named, and not refused.
    const Table table = root.table(name);
    for (const std::string& key : table.keys()) table.at(key).set_aside();
    add_new(notes, table.account_for_keys({}));
  }
  const Table surface = root.table("surface");
  if (!coil.is_air) {
    add_new(notes, idle_keys(root.table("flow"), {"pressure", "altitude"}, "idle_beside_fluid"_code));
    add_new(notes, idle_keys(root.table("fluid"), {"pressure"}, "idle_beside_fluid"_code));
  }
  if (!coil.tube_side.coefficient)
    add_new(notes, idle_keys(surface, {"tube_wall_thickness"}, "idle_at_wall_temperature"_code));
  add_new(notes, idle_keys(surface, {"hydrophilic"}, "idle_on_dry_fins"_code));
  if (coil.numerics.accuracy)
    add_new(notes, idle_keys(root.table("numerics"), {"tolerance"}, "idle_beside_accuracy"_code));
  return notes;
}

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

std::vector<std::string> case_keys() {
  std::vector<std::string> keys{"format_version"};
  const auto add = [&](const std::string& prefix, const std::vector<std::string>& names) {
    for (const std::string& name : names) {
      keys.push_back(prefix + name);
    }
  };
  add("surface.", surface_keys());
  add("flow.", flow_keys());
  add("fluid.", fluid_property_keys());
  add("numerics.", numerics_keys());
  return keys;
}

Document load_case_document(const InputFile& input) {
  Document document = load_document(input);
  document.apply(input.overrides, case_keys());
  return document;
}

ResolvedCase read_case(const Document& document, const std::vector<std::string>& other_keys,
                       const std::optional<mesh::SurfaceDimensions>& surface) {
  document.require_version(case_format_version);
  const Table root = document.root();
  std::vector<std::string> top_keys{"surface", "flow", "fluid", "numerics", "format_version"};
  top_keys.insert(top_keys.end(), other_keys.begin(), other_keys.end());
  explain_trade_words(root, case_keys());
  allow_case_keys(root, top_keys);
  const Table flow = root.table("flow");
  const Table fluid = root.table("fluid");
  const Table numerics = root.table("numerics");
  std::vector<std::string> fluid_keys = fluid_property_keys();
  fluid_keys.emplace_back("pressure");
  refuse_misplaced_keys(root.table("surface"), surface_keys());
  allow_case_keys(flow, flow_keys());
  allow_case_keys(fluid, fluid_keys);
  allow_case_keys(numerics, numerics_keys());

  ResolvedCase resolved;
  Case& coil = resolved.coil;
  coil.surface = surface ? *surface : read_surface(root.table("surface"));
  if (surface && surface->periodic) coil.surface = mesh::endless(*surface);
  coil.inlet_temperature = flow.at("inlet_temperature").number(Quantity::temperature);
  read_tubes(flow, root.table("surface"), coil);
  coil.pressure = read_air_pressure(find_pressure(flow, fluid), flow.find("altitude")).absolute;
  read_fluid(fluid, flow, coil);
  read_flow_rate(flow, resolved);
  coil.numerics = read_numerics(root, coil);
  if (const auto interval = numerics.find("checkpoint_interval")) {
    resolved.checkpoint_interval = interval->non_negative(Quantity::time);
  }
  if (!surface) resolved.idle_keys = idle_case_keys(root, coil);
  return resolved;
}

Diagnostics case_notes(const Document& document, const ResolvedCase& resolved) {
  Diagnostics notes = resolved.idle_keys;
  add_new(notes, unit_readings(document.root()));
  return notes;
}

std::vector<CaseSection> case_sections(const ResolvedCase& resolved) {
  const Case& coil = resolved.coil;
  const TubeSide& side = coil.tube_side;
  Record flow{{"reynolds", resolved.reynolds},
              {"face_velocity_m_s", inlet_velocity(coil)},
              {"inlet_temperature_k", coil.inlet_temperature},
              {side.coefficient ? "tube_side_temperature_k" : "wall_temperature_k", coil.wall_temperature},
              {"pressure_pa", coil.pressure}};
  if (side.coefficient) flow.emplace_back("tube_side_coefficient_w_m2k", *side.coefficient);
  if (side.wall_conductivity) flow.emplace_back("tube_conductivity_w_mk", *side.wall_conductivity);
  if (side.contact_resistance > 0) flow.emplace_back("contact_resistance_m2k_w", side.contact_resistance);
  if (coil.flue_gas) std::ranges::copy(flue_gas_record(coil.flue_gas), std::back_inserter(flow));
  return {{"surface", surface_record(coil.surface)},
          {"flow", flow},
          {"fluid",
           {{"density_kg_m3", coil.fluid.density},
            {"viscosity_pa_s", coil.fluid.viscosity},
            {"conductivity_w_mk", coil.fluid.conductivity},
            {"specific_heat_j_kgk", coil.fluid.specific_heat},
            {"prandtl", coil.fluid.prandtl()}}},
          {"numerics", numerics_record(coil.numerics)}};
}

Json case_json(const ResolvedCase& resolved) {
  Json json;
  for (const auto& [name, record] : case_sections(resolved)) json[name] = json_of(record);
  return json;
}

void explain_trade_words(const Table& root, const std::vector<std::string>& known) {
  explain_keys_of(root, known);
  for (const char* name : {"surface", "flow", "fluid", "coil", "air", "water", "tube"}) {
    if (const auto table = root.find(name); table && table->is_table())
      explain_keys_of(table->table(), known);
  }
}

}  // namespace finflow
