#include "rating/optimise/variables.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace finflow {
namespace {

using mesh::SurfaceDimensions;

DesignVariable surface_variable(const char* name, double SurfaceDimensions::*member,
                                VariableKind kind = VariableKind::length) {
  return {name, kind, [member](const RatingCase& rated) { return rated.coil.surface.*member; },
          [member](RatingCase& rated, double value) { rated.coil.surface.*member = value; }};
}

void follow_surface(const SurfaceDimensions& base, SurfaceDimensions& surface) {
  if (surface.tube_shape == mesh::TubeShape::flat) {
    surface.transverse_pitch = surface.fin_height + surface.tube_thickness;
    surface.longitudinal_pitch = surface.tube_depth;
    surface.louver_length = base.louver_length * surface.fin_height / base.fin_height;
  } else if (surface.tube_shape == mesh::TubeShape::round) {
    const double collar_per_thickness = (base.collar_diameter - base.tube_diameter) / base.fin_thickness;
    surface.collar_diameter = surface.tube_diameter + collar_per_thickness * surface.fin_thickness;
  }
}

}  // namespace

std::string DesignVariable::column() const {
  constexpr std::array suffixes{"_m", "_rad", "_m_s", "_kg_s", ""};  // in the order of VariableKind
  return name + suffixes.at(static_cast<std::size_t>(kind));
}

std::vector<DesignVariable> design_variables(const RatingCase& rated) {
  std::vector<DesignVariable> all{
      {"rows", VariableKind::count, [](const RatingCase& of) { return of.coil.surface.rows; },
       [](RatingCase& of, double value) { of.coil.surface.rows = static_cast<int>(std::lround(value)); }},
      surface_variable("fin_pitch", &SurfaceDimensions::fin_pitch),
      surface_variable("fin_thickness", &SurfaceDimensions::fin_thickness),
      surface_variable("fin_diameter", &SurfaceDimensions::fin_diameter),
      surface_variable("fin_height", &SurfaceDimensions::fin_height),
      surface_variable("tube_diameter", &SurfaceDimensions::tube_diameter),
      surface_variable("tube_depth", &SurfaceDimensions::tube_depth),
      surface_variable("tube_thickness", &SurfaceDimensions::tube_thickness),
      surface_variable("louver_pitch", &SurfaceDimensions::louver_pitch),
      surface_variable("louver_height", &SurfaceDimensions::louver_height),
      surface_variable("louver_angle", &SurfaceDimensions::louver_angle, VariableKind::angle),
      surface_variable("strip_length", &SurfaceDimensions::strip_length),
      {"tube_length", VariableKind::length, [](const RatingCase& of) { return of.coil.tube_length; },
       [](RatingCase& of, double value) { of.coil.tube_length = value; }},
      {"face_velocity", VariableKind::velocity,
       [](const RatingCase& of) {
         return of.air_mass_flow() /
                (moist_air_properties(of.air.inlet, of.air.pressure).density * of.coil.face_area());
       },
       [](RatingCase& of, double value) {
         of.air.flow = {AirFlow::Measure::face_velocity, value};
       }},
      {"water_mass_flow", VariableKind::mass_flow,
       [](const RatingCase& of) { return of.tubes.water_mass_flow.value_or(0); },
       [](RatingCase& of, double value) { of.tubes.water_mass_flow = value; }}};
  if (rated.coil.surface.tube_shape != mesh::TubeShape::flat) {
    all.push_back(surface_variable("transverse_pitch", &SurfaceDimensions::transverse_pitch));
    all.push_back(surface_variable("longitudinal_pitch", &SurfaceDimensions::longitudinal_pitch));
  }
  std::erase_if(all, [&](const DesignVariable& variable) { return variable.get(rated) == 0; });
  return all;
}

RatingCase with_values(const RatingCase& base, const std::vector<DesignVariable>& variables,
                       const std::vector<double>& values) {
  RatingCase changed = base;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    variables[index].set(changed, values[index]);
  }
  Coil& coil = changed.coil;
  follow_surface(base.coil.surface, coil.surface);
  coil.tubes_per_row *= base.coil.surface.transverse_pitch / coil.surface.transverse_pitch;
  // A fixed number of circuits would make the passes jump as the tube count moves.
  if (coil.circuits) {
    const double per_row = static_cast<double>(base.coil.pass_count()) / base.coil.surface.rows;
    coil.passes = std::max(1, static_cast<int>(std::lround(per_row * coil.surface.rows)));
    coil.circuits.reset();
  }
  return changed;
}

}  // namespace finflow
