#include "input/study/compared_cases.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/io/words.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

// The same tubes and pitches, with flat and uncut fins.
mesh::SurfaceDimensions plain_twin(const mesh::SurfaceDimensions& surface) {
  mesh::SurfaceDimensions twin = surface;
  twin.type = surface.find("fin_diameter") ? "annular" : "plain";
  return twin;
}

InputFile twin_input(const ComparedCase& formed) {
  const mesh::SurfaceDimensions& surface = formed.resolved.coil.surface;
  const mesh::SurfaceDimensions twin = plain_twin(surface);
  const Document document = load_document(formed.input);
  if (twin.type == surface.type) document.root().fail("surface.type", "surface_is_its_own_twin"_code);
  InputFile input{twin.type + "-twin.toml", "[surface]\n" + surface_toml(twin)};
  for (const char* name : {"flow", "fluid", "numerics"}) {
    const Table table = document.root().table(name);
    input.text += fmt::format("[{}]\n", name);
    for (const std::string& key : table.keys()) input.text += key + " = " + value_toml(table.at(key)) + "\n";
  }
  for (const std::string& setting : formed.input.overrides) {
    const std::string key = lower_case(trimmed(std::string_view(setting).substr(0, setting.find('='))));
    if (!document.full_key(key, case_keys(), {}).starts_with("surface.")) input.overrides.push_back(setting);
  }
  return input;
}

void require_same_conditions(const ComparedCase& first, const Case& other, const Table& root) {
  const Case& coil = first.resolved.coil;
  const auto require = [&](const char* key, double there, double here) {
    constexpr double rounding = 1e-4;
    if (std::abs(here / there - 1) > rounding)
      root.fail(key, "compared_case_differs"_code, {{"first", first.name}});
  };
  require("flow.inlet_temperature", coil.inlet_temperature, other.inlet_temperature);
  require(other.tube_side.coefficient ? "flow.tube_side_temperature" : "flow.wall_temperature",
          coil.wall_temperature, other.wall_temperature);
  if (coil.is_air && other.is_air) require("flow.pressure", coil.pressure, other.pressure);
  for (const auto property :
       {&Fluid::density, &Fluid::viscosity, &Fluid::conductivity, &Fluid::specific_heat})
    require("fluid", coil.fluid.*property, other.fluid.*property);
  if (coil.surface.periodic != other.surface.periodic)
    root.fail("surface.rows", "periodic_beside_finite"_code, {{"first", first.name}});
}

ComparedCase read_compared_case(InputFile input, bool grid_study, const CasePlanner& planner) {
  const Table numerics = load_case_document(input).root().table("numerics");
  const auto is_given = [&](const char* key) { return numerics.has(key); };
  if (!grid_study && std::ranges::none_of(std::array{"accuracy", "resolution", "cells", "method", "algorithm",
                                                     "courant_number", "averaging_tolerance"},
                                          is_given))
    input.overrides.emplace_back("numerics.accuracy=3%");
  const Document document = load_case_document(input);
  const ResolvedCase resolved = read_case(document);
  planner(document, resolved.coil, grid_study);
  return {title_of(input), input, resolved};
}

}  // namespace

std::string value_toml(const Value& value) {
  std::vector<std::string> parts;
  if (value.is_array()) {
    for (const Value& item : value.items()) parts.push_back(value_toml(item));
    return fmt::format("[{}]", fmt::join(parts, ", "));
  }
  if (!value.is_table()) return Json(value.text()).dump();
  for (const std::string& key : value.table().keys())
    parts.push_back(key + " = " + value_toml(value.table().at(key)));
  return fmt::format("{{{}}}", fmt::join(parts, ", "));
}

std::string surface_toml(const mesh::SurfaceDimensions& surface) {
  using enum mesh::Parameter::Form;
  std::string text = fmt::format("type = \"{}\"\ntube_shape = \"{}\"\nrows = {}\n", surface.type,
                                 mesh::tube_shape_name(surface.tube_shape),
                                 surface.periodic ? "\"periodic\"" : std::to_string(surface.rows));
  if (surface.tube_shape != mesh::TubeShape::flat)
    text += fmt::format("layout = \"{}\"\n", mesh::layout_name(surface.layout));
  for (const mesh::Parameter& parameter : mesh::parameters_of(surface)) {
    if (surface.words.contains(parameter.key))
      text += fmt::format("{} = \"{}\"\n", parameter.key, surface.word(parameter.key));
    const std::optional<double> value = parameter.stored(surface);
    if (!value || parameter.need == mesh::Parameter::Need::derived || parameter.form == on_off) continue;
    const char* unit = parameter.quantity == Quantity::length  ? " m"
                       : parameter.quantity == Quantity::angle ? " rad"
                                                               : "";
    text += fmt::format("{} = \"{:.10g}{}\"\n", parameter.key, *value, unit);
  }
  return text;
}

std::vector<ComparedCase> read_compared_cases(const std::vector<InputFile>& inputs, bool grid_study,
                                              const CasePlanner& planner) {
  if (inputs.empty()) throw InputError({}, "no_input"_code);
  std::vector<ComparedCase> cases;
  for (const InputFile& input : inputs) {
    ComparedCase one = read_compared_case(input, grid_study, planner);
    if (!cases.empty())
      require_same_conditions(cases.front(), one.resolved.coil, load_case_document(input).root());
    cases.push_back(std::move(one));
  }
  if (cases.size() == 1)
    cases.insert(cases.begin(), read_compared_case(twin_input(cases.front()), grid_study, planner));
  for (std::size_t n = 0; n < cases.size(); ++n) {
    while (std::count_if(cases.begin(), cases.begin() + n,
                         [&](const auto& one) { return one.name == cases[n].name; }) > 0)
      cases[n].name += fmt::format("-{}", n + 1);
  }
  return cases;
}

Variation compared_speeds(const std::string& vary, const Case& first) {
  if (!vary.empty()) {
    Variation variation = Variation::read(vary);
    if (!variation.is_flow_rate()) throw InputError({.file = "--vary " + vary}, "compare_varies_speed"_code);
    std::ranges::sort(variation.values);
    return variation;
  }
  Variation variation{"face_velocity", "m/s", {}};
  for (const double factor : {0.35, 0.5, 0.7, 1.0, 1.4})
    variation.values.push_back(
        TypedNumber::read(fmt::format("{:.6g}", factor * inlet_velocity(first))).value().number);
  return variation;
}

}  // namespace finflow
