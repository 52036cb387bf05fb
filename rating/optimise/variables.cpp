#include "rating/optimise/variables.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/parameters.hpp"

namespace finflow {
namespace {

// Moves the dimensions that are not varied, but depend on those that are.
void follow_surface(const mesh::SurfaceDimensions& base, const std::vector<DesignVariable>& varied,
                    mesh::SurfaceDimensions& surface) {
  for (const mesh::Parameter& parameter : mesh::parameters_of(base)) {
    const std::optional<double> value = parameter.stored(base);
    if (value && parameter.scales_with != nullptr &&
        std::ranges::count(varied, parameter.key, &DesignVariable::name) == 0)
      parameter.set(surface, *value * (surface.*parameter.scales_with) / base.*parameter.scales_with);
  }
  mesh::update_derived(surface);
  if (surface.tube_shape == mesh::TubeShape::round) {
    const double collar_per_thickness = (base.collar_diameter - base.tube_diameter) / base.fin_thickness;
    surface.collar_diameter = surface.tube_diameter + collar_per_thickness * surface.fin_thickness;
  }
}

}  // namespace

std::vector<DesignVariable> design_variables(const RatingCase& rated) {
  std::vector<DesignVariable> all{
      {"rows", Quantity::dimensionless, [](const RatingCase& of) { return of.coil.surface.rows; },
       [](RatingCase& of, double value) { of.coil.surface.rows = static_cast<int>(std::lround(value)); }},
      {"tube_length", Quantity::length, [](const RatingCase& of) { return of.coil.tube_length; },
       [](RatingCase& of, double value) { of.coil.tube_length = value; }},
      {"face_velocity", Quantity::velocity, [](const RatingCase& of) { return of.face_velocity(); },
       [](RatingCase& of, double value) {
         of.air.flow = {AirFlow::Measure::face_velocity, value};
       }}};
  if (rated.tubes.water_mass_flow) {
    all.push_back({"water_mass_flow", Quantity::mass_flow,
                   [](const RatingCase& of) { return of.tubes.water_mass_flow.value(); },
                   [](RatingCase& of, double value) { of.tubes.water_mass_flow = value; }});
  }
  for (const mesh::Parameter& parameter : mesh::parameters_of(rated.coil.surface)) {
    const bool follows =
        parameter.need == mesh::Parameter::Need::derived || parameter.key == "collar_diameter";
    if (follows || !parameter.is_dimension() || !parameter.stored(rated.coil.surface)) continue;
    all.push_back({parameter.key, parameter.quantity,
                   [=](const RatingCase& of) { return parameter.stored(of.coil.surface).value(); },
                   [=](RatingCase& of, double value) { parameter.set(of.coil.surface, value); }});
  }
  return all;
}

RatingCase with_values(const RatingCase& base, const std::vector<DesignVariable>& variables,
                       const std::vector<double>& values) {
  RatingCase changed = base;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    variables[index].set(changed, values[index]);
  }
  Coil& coil = changed.coil;
  follow_surface(base.coil.surface, variables, coil.surface);
  coil.tubes_per_row *= base.coil.surface.transverse_pitch / coil.surface.transverse_pitch;
  coil.whole_tubes = std::ranges::none_of(variables, [&](const DesignVariable& variable) {
    const bool flat = coil.surface.tube_shape == mesh::TubeShape::flat;
    return variable.name == "transverse_pitch" ||
           (flat && (variable.name == "fin_height" || variable.name == "tube_thickness"));
  });
  // Circuits need whole tubes, so the passes stand in for them.
  if (coil.circuits && !coil.whole_tubes) {
    const double per_row = base.coil.pass_count() / base.coil.surface.rows;
    coil.passes = std::max(1, static_cast<int>(std::lround(per_row * coil.surface.rows)));
    coil.circuits.reset();
  }
  return changed;
}

}  // namespace finflow
