// Which keys a coil file has, what it borrows from a case, and that each key has its effect.
#include <algorithm>
#include <optional>
#include <utility>

#include "input/case/case_reader.hpp"
#include "input/case/surface_reader.hpp"
#include "input/coil/coil_reader.hpp"

namespace finflow {
namespace {

using KeyList = std::vector<std::string>;

KeyList with_requirement_keys(KeyList keys) {
  keys.insert(keys.end(), {"heat_rate", "air_outlet_temperature", "max_air_pressure_drop",
                           "max_water_pressure_drop", "max_fan_power"});
  return keys;
}

std::vector<std::pair<std::string, KeyList>> coil_file_tables() {
  return {
      {"surface", surface_keys()},
      {"coil",
       {"tubes_per_row", "tube_length", "passes", "circuits", "arrangement", "tube_material",
        "tube_conductivity", "contact_resistance", "air_fouling_resistance", "water_fouling_resistance"}},
      {"air",
       {"face_velocity", "volume_flow", "mass_flow", "inlet_temperature", "pressure", "relative_humidity",
        "wet_bulb_temperature", "dew_point", "humidity_ratio", "fan_efficiency", "altitude", "composition"}},
      {"water",
       {"mass_flow", "volume_flow", "inlet_temperature", "heat_transfer_coefficient", "fluid",
        "concentration", "density", "viscosity", "conductivity", "specific_heat"}},
      {"fluid", {"density", "viscosity", "conductivity", "specific_heat"}},
      {"tube", {"temperature", "heat_transfer_coefficient"}},
      {"air_side", {"correlation", "friction_correlation", "wet_correlation"}},
      {"numerics", {"accuracy", "resolution", "time", "domain", "max_iterations", "max_steps"}},
      {"size", with_requirement_keys({"vary", "max_rows", "max_tube_length", "max_face_area",
                                      "max_water_velocity", "water_outlet_temperature"})},
      {"reduce", {"readings", "sheet", "tolerance", "heat_rate_from", "decimal_mark", "columns"}},
      {"optimize",
       with_requirement_keys({"objective", "heat_weight", "heat_exponent", "pressure_exponent",
                              "max_core_volume", "allow_extrapolation", "max_simulations", "variables"})}};
}

// Takes the tables out of the case. Its fluid goes with its surface, unless the coil has its own.
void borrow_tables(Document& lender, Document& coil) {
  coil.set("surface", lender.root().at("surface"));
  lender.erase("surface");
  if (const auto pressure = lender.root().table("fluid").find("pressure")) {
    lender.set("flow.pressure", *pressure);
    lender.erase("fluid.pressure");
  }
  if (lender.root().table("fluid").keys().empty() || coil.root().has("fluid") ||
      coil.root().table("air").has("composition"))
    return;
  coil.set("fluid", lender.root().at("fluid"));
  lender.erase("fluid");
}

// A condition of the case holds for the coil too, unless the coil says otherwise. The notes name those, and
// all that then is left of the case.
Diagnostics borrow_conditions(Document& lender, Document& coil) {
  KeyList taken;
  for (const auto& [table, rivals] :
       {std::pair{"air", KeyList{"pressure", "altitude"}},
        {"air", {"composition", "relative_humidity", "wet_bulb_temperature", "dew_point", "humidity_ratio"}},
        {"coil", {"tube_material", "tube_conductivity"}},
        {"coil", {"contact_resistance"}}}) {
    const Table own = coil.root().table(table);
    if (std::ranges::any_of(rivals, [&](const std::string& key) { return own.has(key); })) continue;
    for (const std::string& key : rivals) {
      const auto value = lender.root().table("flow").find(key);
      if (!value || (key == "composition" && coil.root().has("fluid"))) continue;
      value->set_aside();
      coil.set(taken.emplace_back(own.place(key).key), *value);
      lender.erase("flow." + key);
    }
  }
  KeyList left;
  for (const std::string& name : lender.root().keys()) {
    const Value part = lender.root().at(name);
    if (!part.is_table()) continue;
    for (const std::string& key : part.table().keys()) left.push_back(part.table().place(key).key);
  }
  Diagnostics notes;
  for (const auto& [code, keys] :
       {std::pair{"keys_taken_from_case"_code, taken}, {"case_keys_not_used"_code, left}}) {
    if (!keys.empty()) notes.push_back({code, {{"keys", keys}, {"file", lender.file()}}});
  }
  return notes;
}

}  // namespace

CoilFile load_coil_file(const InputFile& input) {
  Document document = load_document(input);
  std::optional<Document> lender;
  if (const auto surface = document.root().find("surface"); surface && !surface->is_table()) {
    lender = Document::load(folder_of(*surface) / surface->text());
    borrow_tables(*lender, document);
  }
  KeyList tables{"format_version"};
  KeyList dotted_keys = tables;
  for (const auto& [table, keys] : coil_file_tables()) {
    tables.push_back(table);
    for (const std::string& key : keys) {
      // A bare "density" means the liquid's.
      if (table != "fluid") dotted_keys.push_back(table + "." + key);
    }
  }
  document.apply(input.overrides, dotted_keys);
  document.require_version(coil_format_version);
  const Diagnostics borrowing = lender ? borrow_conditions(*lender, document) : Diagnostics();
  const Table root = document.root();
  if (root.has("flow") && !root.has("coil")) {
    root.fail("flow", "case_file_as_coil"_code, {{"file", name_of(input).filename().string()}});
  }
  explain_trade_words(root, dotted_keys);
  root.allow_only(tables);
  for (const auto& [table, keys] : coil_file_tables()) {
    root.table(table).allow_only(keys);
  }
  return {root, borrowing};
}

Diagnostics CoilFile::notes_after_reading(const std::string& command) const {
  KeyList not_due{"size", "optimize", "reduce", "numerics"};
  std::erase(not_due, command);
  // The readings take the place of the flows and the air side.
  if (command == "reduce") not_due.insert(not_due.end(), {"air", "water", "tube", "air_side"});
  Diagnostics notes = borrowing;
  add_new(notes, root.account_for_keys(not_due));
  add_new(notes, unit_readings(root));
  return notes;
}

}  // namespace finflow
