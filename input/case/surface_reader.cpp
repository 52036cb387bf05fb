#include "input/case/surface_reader.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/io/words.hpp"
#include "base/units/unit_table.hpp"
#include "input/case/fin_file_reader.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

using mesh::Parameter;
using mesh::SurfaceDimensions;
using mesh::TubeShape;

constexpr int max_tube_rows = 200;

// The usual one first.
std::vector<TubeShape> tube_shapes_of(const std::string& type) {
  std::vector<TubeShape> shapes;
  for (const mesh::SurfaceKind& kind : mesh::surface_kinds()) {
    if (kind.name == type) std::ranges::copy(kind.tube_shapes, std::back_inserter(shapes));
  }
  return shapes;
}

std::string read_fin_type(const Value& value) {
  std::vector<std::string> names;
  for (const mesh::SurfaceKind& kind : mesh::surface_kinds()) {
    if (std::ranges::count(names, kind.name) == 0) names.push_back(kind.name);
  }
  names.insert(names.end(), {"cad", "helical"});
  const std::string& name = names[value.index_in(names)];
  return name == "cad" ? "stl" : name == "helical" ? "annular" : name;
}

TubeShape read_tube_shape(const Value& value, const std::string& type) {
  const std::vector<std::string> words{"round", "flat", "elliptical"};
  const std::string& word = words[value.index_in(words)];
  std::vector<std::string> known;
  for (const TubeShape shape : tube_shapes_of(type)) {
    if (known.emplace_back(mesh::tube_shape_name(shape)) == word) return shape;
  }
  value.fail("tube_shape_not_for_fins"_code, {{"type", type}, {"shapes", alternatives(known)}});
}

std::vector<std::string> keys_with(const mesh::Parameters& parameters, bool has_layout) {
  std::vector<std::string> keys{"type", "tube_shape", "rows", "fins_per_inch", "fin_material"};
  if (has_layout) keys.emplace_back("layout");
  for (const Parameter& parameter : parameters) {
    if (parameter.need != Parameter::Need::derived) keys.push_back(parameter.key);
    if (parameter.key == "fin_diameter" && std::ranges::count(parameters, "fin_height", &Parameter::key) == 0)
      keys.emplace_back("fin_height");
  }
  return keys;
}

void read_tubes(const Table& table, const std::optional<FinFile>& file, SurfaceDimensions& surface) {
  const auto shape = table.find("tube_shape");
  surface.tube_shape = shape ? read_tube_shape(*shape, surface.type) : tube_shapes_of(surface.type).front();
  if (file) surface.tube_shape = file->tube_shape(shape ? std::optional(surface.tube_shape) : std::nullopt);
  // Flat tubes pass through plain fins, unless those have a height.
  const bool is_straight = surface.type == "plain" && table.has("fin_height") &&
                           (shape ? surface.tube_shape == TubeShape::oblong : !table.has("tube_diameter"));
  if (is_straight) surface.tube_shape = TubeShape::flat;
  const bool flat = surface.tube_shape == TubeShape::flat;
  const std::vector<std::string> own = keys_with(mesh::parameters_of(surface), !flat);
  for (const std::string& key : surface_keys()) {
    if (table.has(key) && std::ranges::count(own, key) == 0) {
      if (is_straight) table.fail(key, "key_not_for_straight_fins"_code);
      table.fail(key, "key_not_for_surface"_code,
                 {{"type", surface.type}, {"shape", mesh::tube_shape_name(surface.tube_shape)}});
    }
  }
  const auto layout = table.find("layout");
  if (flat || (layout && layout->index_in({"staggered", "inline"}) == 1))
    surface.layout = mesh::TubeLayout::in_line;
}

void read_rows(const Table& table, SurfaceDimensions& surface) {
  if (surface.type == "stl" && !table.has("rows")) surface.rows = 0;
  if ((surface.type == "stl" || surface.tube_shape == TubeShape::flat) && !table.has("rows")) return;
  const Value rows = table.at("rows");
  surface.periodic = lower_case(rows.text()) == "periodic";
  if (surface.periodic) return;
  if (rows.text().find_first_of("0123456789") == std::string::npos) {
    rows.fail("not_a_row_count"_code, {{"given", rows.text()}});
  }
  surface.rows = rows.integer(1, max_tube_rows);
}

std::optional<double> read_parameter(const Table& table, const Parameter& parameter, bool is_in_file) {
  if (parameter.key == "fin_conductivity") return read_conductivity(table, "fin");
  if (is_in_file && !table.has(parameter.key) && !table.has("fins_per_inch")) return std::nullopt;
  if (parameter.key == "fin_pitch" && table.one_of({"fin_pitch", "fins_per_inch"}) == "fins_per_inch")
    return unit_size::inch / table.at("fins_per_inch").positive();
  const std::optional<Value> value = table.find(parameter.key);
  if (!value) return std::nullopt;
  if (parameter.form == Parameter::Form::count) return value->integer(1, parameter.most);
  return parameter.form == Parameter::Form::on_off ? value->boolean() : value->positive(parameter.quantity);
}

void read_parameters(const Table& table, SurfaceDimensions& surface) {
  using enum Parameter::Need;
  const auto refuse = [&](const Parameter& missing) {
    table.fail(missing.key, "missing_dimension"_code, {{"meaning", missing.meaning}});
  };
  mesh::Parameters absent;
  bool describes_fins = false;
  const bool is_from_cad = surface.type == "stl";  // the file gives what is left out
  const bool is_by_height = (surface.type == "annular" || surface.type == "serrated" ||
                             (is_from_cad && surface.tube_shape == TubeShape::round)) &&
                            table.at_most_one_of({"fin_diameter", "fin_height"}) == "fin_height";
  for (const Parameter& parameter : mesh::parameters_of(surface)) {
    if (is_by_height && parameter.key == "fin_diameter") continue;
    if (parameter.form == Parameter::Form::word) {
      if (const std::optional<Value> word = table.find(parameter.key))
        surface.words[parameter.key] =
            parameter.choices.empty() ? word->text() : parameter.choices[word->index_in(parameter.choices)];
    } else if (const std::optional<double> value = read_parameter(table, parameter, is_from_cad)) {
      parameter.set(surface, *value);
      describes_fins = describes_fins || parameter.need == to_simulate;
    } else if (parameter.need == required && !is_from_cad) {
      refuse(parameter);
    } else {
      absent.push_back(parameter);
    }
  }
  if (is_from_cad) return;
  // Defaults come last, since they follow from the rest.
  for (const Parameter& parameter : absent) {
    if (parameter.need == optional || (parameter.need == to_simulate && !describes_fins)) continue;
    const std::optional<double> usual = parameter.usual != nullptr ? parameter.usual(surface) : std::nullopt;
    if (!usual) refuse(parameter);
    parameter.set(surface, usual.value());
  }
  if (is_by_height)
    surface.parameters["fin_diameter"] =
        surface.collar_diameter + 2 * table.at("fin_height").positive(Quantity::length);
}

}  // namespace

std::vector<std::string> surface_keys() { return keys_with(mesh::all_parameters(), true); }

SurfaceDimensions read_surface(const Table& table) {
  table.allow_only(surface_keys());
  SurfaceDimensions surface;
  if (const auto type = table.find("type")) surface.type = read_fin_type(*type);
  try {
    std::optional<FinFile> file;
    if (surface.type == "stl") file.emplace(table);
    read_tubes(table, file, surface);
    read_rows(table, surface);
    read_parameters(table, surface);
    if (surface.periodic) surface = mesh::endless(surface);
    if (file) surface = file->completed(surface);
    if (const mesh::Fault fault = mesh::find_fault(surface)) throw InputError(*fault);
  } catch (const InputError& refusal) {
    const auto& [code, details, place] = refusal.diagnostic;
    if (!place.file.empty()) throw;
    table.fail(place.key.substr(place.key.find('.') + 1), code, details);
  }
  return surface;
}

std::filesystem::path folder_of(const Value& value) {
  const Place place = value.place();
  const bool is_override = place.line == 0;
  return is_override ? std::filesystem::path() : std::filesystem::path(place.file).parent_path();
}

double read_conductivity(const Table& table, const std::string& part) {
  const std::string material = part + "_material";
  const std::string key = table.one_of({material, part + "_conductivity"});
  if (key != material) {
    return table.at(key).positive(Quantity::conductivity);
  }
  // Near room temperature.
  return table.at(material).choice<double>(
      {{"copper", 398}, {"aluminium", 237}, {"aluminum", 237}, {"steel", 50}, {"stainless-steel", 15}});
}

Record surface_record(const SurfaceDimensions& surface) {
  Record record{{"type", surface.type}};
  if (surface.tube_shape != TubeShape::round)
    record.emplace_back("tube_shape", mesh::tube_shape_name(surface.tube_shape));
  if (surface.tube_shape != TubeShape::flat) record.emplace_back("layout", mesh::layout_name(surface.layout));
  record.emplace_back("rows", surface.periodic ? Datum("periodic") : Datum(surface.rows));
  for (const Parameter& parameter : mesh::parameters_of(surface)) {
    if (surface.words.contains(parameter.key))
      record.emplace_back(parameter.key, surface.word(parameter.key));
    const std::optional<double> value = parameter.stored(surface);
    if (!value) continue;
    record.emplace_back(parameter.column(), parameter.form == Parameter::Form::count
                                                ? Datum(static_cast<int>(*value))
                                            : parameter.form == Parameter::Form::on_off ? Datum(*value != 0)
                                                                                        : Datum(*value));
  }
  return record;
}

SurfaceDimensions surface_from_json(const nlohmann::json& json) {
  SurfaceDimensions surface{.type = json.at("type")};
  const std::vector<TubeShape> shapes = tube_shapes_of(surface.type);
  const auto shape = std::ranges::find(shapes, json.value("tube_shape", "round"), mesh::tube_shape_name);
  if (shape == shapes.end()) throw InputError({}, "unknown_stored_surface"_code);
  surface.tube_shape =
      *shape == TubeShape::oblong && json.contains("fin_height_m") ? TubeShape::flat : *shape;
  if (json.value("layout", "inline") == "inline") surface.layout = mesh::TubeLayout::in_line;
  surface.periodic = json.at("rows") == "periodic";
  if (!surface.periodic) surface.rows = json.at("rows");
  for (const Parameter& parameter : mesh::parameters_of(surface)) {
    const auto entry = json.find(parameter.column());
    if (entry == json.end()) continue;
    if (parameter.form == Parameter::Form::word) {
      surface.words[parameter.key] = entry->get<std::string>();
    } else {
      parameter.set(surface, entry->is_boolean() ? entry->get<bool>() : entry->get<double>());
    }
  }
  return surface;
}

}  // namespace finflow
