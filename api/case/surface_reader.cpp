#include "api/case/surface_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/io/words.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

using mesh::FinType;
using mesh::SurfaceDimensions;
using mesh::TubeShape;

constexpr int max_tube_rows = 200;
constexpr int max_louver_banks = 20;
constexpr int max_slits_per_row = 50;

std::vector<std::pair<std::string, FinType>> fin_type_names() {
  return {{"plain", FinType::plain}, {"annular", FinType::annular}, {"offset-strip", FinType::offset_strip},
          {"slit", FinType::slit},   {"wavy", FinType::wavy},       {"louver", FinType::louver}};
}

struct SurfaceMeasure {
  const char* key;
  double SurfaceDimensions::*member;
  Quantity quantity = Quantity::length;
};

std::vector<SurfaceMeasure> tube_measures(TubeShape shape) {
  if (shape == TubeShape::flat) {
    return {{"tube_depth", &SurfaceDimensions::tube_depth},
            {"tube_thickness", &SurfaceDimensions::tube_thickness},
            {"fin_height", &SurfaceDimensions::fin_height}};
  }
  if (shape != TubeShape::round) {
    return {{"tube_depth", &SurfaceDimensions::tube_depth},
            {"tube_thickness", &SurfaceDimensions::tube_thickness},
            {"transverse_pitch", &SurfaceDimensions::transverse_pitch},
            {"longitudinal_pitch", &SurfaceDimensions::longitudinal_pitch}};
  }
  return {{"tube_diameter", &SurfaceDimensions::tube_diameter},
          {"transverse_pitch", &SurfaceDimensions::transverse_pitch},
          {"longitudinal_pitch", &SurfaceDimensions::longitudinal_pitch}};
}

std::vector<SurfaceMeasure> fin_measures(FinType type, TubeShape shape) {
  switch (type) {
    case FinType::annular:
      return {{"fin_diameter", &SurfaceDimensions::fin_diameter}};
    case FinType::offset_strip:
      return {{"strip_length", &SurfaceDimensions::strip_length}};
    case FinType::slit:
      return {{"slit_pitch", &SurfaceDimensions::slit_pitch},
              {"slit_height", &SurfaceDimensions::slit_height}};
    case FinType::wavy:
      return {{"wave_height", &SurfaceDimensions::wave_height},
              {"wave_length", &SurfaceDimensions::wave_length}};
    case FinType::louver:
      if (shape == TubeShape::flat) {
        return {{"louver_pitch", &SurfaceDimensions::louver_pitch},
                {"louver_length", &SurfaceDimensions::louver_length},
                {"louver_angle", &SurfaceDimensions::louver_angle, Quantity::angle}};
      }
      return {{"louver_pitch", &SurfaceDimensions::louver_pitch},
              {"louver_height", &SurfaceDimensions::louver_height}};
    case FinType::plain:
      break;
  }
  return {};
}

bool has_louver_banks(FinType type, TubeShape shape) {
  return type == FinType::louver && shape == TubeShape::flat;
}

std::vector<std::string> keys_of_surface(FinType type, TubeShape shape) {
  std::vector<std::string> keys{"type",         "tube_shape",       "rows",
                                "fin_pitch",    "fins_per_inch",    "fin_thickness",
                                "fin_material", "fin_conductivity", "tube_wall_thickness"};
  for (const auto& measures : {tube_measures(shape), fin_measures(type, shape)}) {
    for (const SurfaceMeasure& measure : measures) {
      keys.emplace_back(measure.key);
    }
  }
  if (shape != TubeShape::flat) {
    keys.emplace_back("layout");
  }
  if (shape == TubeShape::round) {
    keys.emplace_back("collar_diameter");
  }
  if (has_louver_banks(type, shape)) {
    keys.emplace_back("louver_banks");
  }
  if (type == FinType::slit) {
    keys.insert(keys.end(), {"hydrophilic", "slit_length", "slits_per_row"});
  }
  return keys;
}

// The usual one first.
std::vector<TubeShape> tube_shapes_of(FinType type) {
  if (type == FinType::plain) {
    return {TubeShape::round, TubeShape::oblong, TubeShape::elliptical};
  }
  if (type == FinType::louver) {
    return {TubeShape::round, TubeShape::flat};
  }
  return {type == FinType::offset_strip ? TubeShape::flat : TubeShape::round};
}

TubeShape read_tube_shape(const Value& value, FinType type) {
  const std::vector<std::string> words{"round", "flat", "elliptical"};
  const std::string& word = words[value.index_in(words)];
  std::vector<std::string> known;
  for (const TubeShape shape : tube_shapes_of(type)) {
    if (known.emplace_back(tube_shape_name(shape)) == word) {
      return shape;
    }
  }
  value.fail(fmt::format("{} fins are known on {} tubes only", fin_type_name(type), fmt::join(known, " or ")),
             "remove it, or change the type");
}

void read_surface_kind(const Table& table, SurfaceDimensions& surface) {
  if (const auto type = table.find("type")) {
    surface.type = type->choice(fin_type_names());
  }
  const auto shape = table.find("tube_shape");
  surface.tube_shape = shape ? read_tube_shape(*shape, surface.type) : tube_shapes_of(surface.type).front();
  const std::vector<std::string> own = keys_of_surface(surface.type, surface.tube_shape);
  for (const std::string& key : surface_keys()) {
    if (table.has(key) && std::ranges::find(own, key) == own.end()) {
      table.fail(key,
                 fmt::format("has no meaning for {} fins on {} tubes", fin_type_name(surface.type),
                             tube_shape_name(surface.tube_shape)),
                 "remove it, or change type or tube_shape");
    }
  }
}

void read_measures(const Table& table, const std::vector<SurfaceMeasure>& measures,
                   SurfaceDimensions& surface) {
  for (const SurfaceMeasure& measure : measures) {
    surface.*measure.member = table.at(measure.key).positive(measure.quantity);
  }
}

// Returns whether the coil is periodic.
bool read_rows(const Table& table, SurfaceDimensions& surface) {
  if (surface.tube_shape == TubeShape::flat && !table.has("rows")) {
    return false;
  }
  const Value rows = table.at("rows");
  const std::string text = lower_case(rows.text());
  if (text == "periodic") {
    return true;
  }
  if (text.find_first_of("0123456789") == std::string::npos) {
    rows.fail(fmt::format("\"{}\" is not a number of rows", rows.text()),
              "give a whole number, or \"periodic\"");
  }
  surface.rows = rows.integer(1, max_tube_rows);
  return false;
}

void read_fins(const Table& table, SurfaceDimensions& surface) {
  constexpr double metres_per_inch = 0.0254;
  surface.fin_pitch = table.one_of({"fin_pitch", "fins_per_inch"}) == "fin_pitch"
                          ? table.at("fin_pitch").positive(Quantity::length)
                          : metres_per_inch / table.at("fins_per_inch").positive();
  surface.fin_thickness = table.at("fin_thickness").positive(Quantity::length);
  surface.fin_conductivity = read_conductivity(table, "fin");

  // Louvers, slits and waves leave the areas as they are, and not every correlation asks for their size.
  const std::vector<SurfaceMeasure> measures = fin_measures(surface.type, surface.tube_shape);
  if (surface.type == FinType::annular || surface.type == FinType::offset_strip ||
      std::ranges::any_of(measures, [&](const SurfaceMeasure& measure) { return table.has(measure.key); })) {
    read_measures(table, measures, surface);
  }
  if (const auto banks = table.find("louver_banks")) {
    surface.louver_banks = banks->integer(1, max_louver_banks);
  }
  if (const auto length = table.find("slit_length")) {
    surface.slit_length = length->positive(Quantity::length);
  }
  if (const auto count = table.find("slits_per_row")) {
    surface.slits_per_row = count->integer(1, max_slits_per_row);
  }
  if (const auto coated = table.find("hydrophilic")) {
    surface.hydrophilic = coated->boolean();
  }
}

}  // namespace

std::vector<std::string> surface_keys() {
  std::vector<std::string> keys;
  for (const TubeShape shape : {TubeShape::round, TubeShape::flat}) {
    for (const auto& [name, type] : fin_type_names()) {
      for (const std::string& key : keys_of_surface(type, shape)) {
        if (std::ranges::find(keys, key) == keys.end()) {
          keys.push_back(key);
        }
      }
    }
  }
  return keys;
}

SurfaceDimensions read_surface(const Table& table) {
  table.allow_only(surface_keys());
  SurfaceDimensions surface;
  read_surface_kind(table, surface);
  if (const auto layout = table.find("layout")) {
    surface.layout = layout->choice<mesh::TubeLayout>(
        {{"staggered", mesh::TubeLayout::staggered}, {"inline", mesh::TubeLayout::in_line}});
  }
  const bool periodic = read_rows(table, surface);
  std::vector<SurfaceMeasure> tubes = tube_measures(surface.tube_shape);
  // One finned tube alone in a duct has no pitch along the flow.
  const bool lone_tube =
      surface.type == FinType::annular && surface.rows == 1 && !periodic && !table.has("longitudinal_pitch");
  if (lone_tube) {
    tubes.pop_back();
  }
  read_measures(table, tubes, surface);
  read_fins(table, surface);
  if (lone_tube) {
    surface.longitudinal_pitch = surface.fin_diameter;
  }
  if (const auto wall = table.find("tube_wall_thickness")) {
    surface.tube_wall_thickness = wall->positive(Quantity::length);
  }
  if (surface.tube_shape == TubeShape::flat) {
    surface.layout = mesh::TubeLayout::in_line;
    surface.transverse_pitch = surface.fin_height + surface.tube_thickness;
    surface.longitudinal_pitch = surface.tube_depth;
  } else if (surface.tube_shape == TubeShape::round) {
    const auto collar = table.find("collar_diameter");
    surface.collar_diameter =
        collar ? collar->positive(Quantity::length) : surface.tube_diameter + 2 * surface.fin_thickness;
  }
  if (periodic) {
    surface = mesh::endless(surface);
  }
  if (const auto fault = mesh::find_fault(surface)) {
    table.fail(fault->key, fault->problem, fault->fix);
  }
  return surface;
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

std::string fin_type_name(FinType type) {
  const auto names = fin_type_names();
  return std::ranges::find(names, type, &std::pair<std::string, FinType>::second)->first;
}

std::string tube_shape_name(TubeShape shape) {
  return shape == TubeShape::round ? "round" : shape == TubeShape::elliptical ? "elliptical" : "flat";
}

nlohmann::ordered_json surface_json(const SurfaceDimensions& surface) {
  nlohmann::ordered_json json{{"type", fin_type_name(surface.type)}};
  if (surface.tube_shape != TubeShape::round) {
    json["tube_shape"] = tube_shape_name(surface.tube_shape);
  }
  if (surface.tube_shape != TubeShape::flat) {
    json["layout"] = surface.layout == mesh::TubeLayout::staggered ? "staggered" : "inline";
  }
  json["rows"] = surface.periodic ? nlohmann::ordered_json("periodic") : nlohmann::ordered_json(surface.rows);
  if (surface.tube_shape == TubeShape::round) {
    json["tube_diameter_m"] = surface.tube_diameter;
    json["collar_diameter_m"] = surface.collar_diameter;
  }
  json["transverse_pitch_m"] = surface.transverse_pitch;
  // Not the period of endless strips, or a fit to them would mistake it for the depth of a core.
  json["longitudinal_pitch_m"] =
      surface.tube_shape == TubeShape::flat ? surface.tube_depth : surface.longitudinal_pitch;
  json["fin_pitch_m"] = surface.fin_pitch;
  json["fin_thickness_m"] = surface.fin_thickness;
  json["fin_conductivity_w_mk"] = surface.fin_conductivity;
  const std::vector<SurfaceMeasure> optional{{"tube_wall_thickness", &SurfaceDimensions::tube_wall_thickness},
                                             {"slit_length", &SurfaceDimensions::slit_length}};
  for (const auto& measures :
       {tube_measures(surface.tube_shape), optional, fin_measures(surface.type, surface.tube_shape)}) {
    for (const SurfaceMeasure& measure : measures) {
      if (surface.*measure.member > 0) {
        json[std::string(measure.key) + (measure.quantity == Quantity::angle ? "_rad" : "_m")] =
            surface.*measure.member;
      }
    }
  }
  if (has_louver_banks(surface.type, surface.tube_shape)) {
    json["louver_banks"] = surface.louver_banks;
  }
  if (surface.slits_per_row > 0) {
    json["slits_per_row"] = surface.slits_per_row;
  }
  if (surface.type == FinType::slit) {
    json["hydrophilic"] = surface.hydrophilic;
  }
  return json;
}

}  // namespace finflow
