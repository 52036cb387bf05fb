#include "input/study/compared_cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mesh/surface/plain_twin.hpp"

namespace finflow {
namespace {

ComparedCase twin_of(const ComparedCase& formed) {
  const mesh::SurfaceDimensions& surface = formed.resolved.coil.surface;
  const mesh::SurfaceDimensions twin = mesh::plain_twin(surface);
  const Document document = load_case_document(formed.input);
  if (twin.type == surface.type) document.root().fail("surface.type", "surface_is_its_own_twin"_code);
  return {twin.type + "-twin", formed.input, read_case(document, {}, twin), twin};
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
  if (cases.size() == 1) cases.insert(cases.begin(), twin_of(cases.front()));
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
    if (variation.values.front() <= 0) {
      throw InputError({.file = "--vary " + vary}, "compared_speed_not_positive"_code,
                       {{"given", variation.value_text(0)}});
    }
    return variation;
  }
  Variation variation{"face_velocity", "m/s", {}};
  for (const double factor : {0.35, 0.5, 0.7, 1.0, 1.4})
    variation.values.push_back(
        TypedNumber::read(fmt::format("{:.6g}", factor * inlet_velocity(first))).value().number);
  return variation;
}

}  // namespace finflow
