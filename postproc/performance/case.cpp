#include "postproc/performance/case.hpp"

#include <cmath>

#include "mesh/surface/areas.hpp"
#include "mesh/surface/tube_section.hpp"

namespace finflow {

double reynolds_number(const Case& coil) {
  const double fastest = coil.face_velocity / mesh::surface_areas(coil.surface).sigma();
  return coil.fluid.density * fastest * mesh::reference_length(coil.surface) / coil.fluid.viscosity;
}

double tube_side_resistance(const Case& coil) {
  const mesh::SurfaceDimensions& surface = coil.surface;
  const TubeSide& side = coil.tube_side;
  const mesh::TubeSection tube = mesh::tube_section(surface);
  // An endless flat tube is two walls.
  const bool endless = surface.periodic && surface.tube_shape == mesh::TubeShape::flat;
  const double outside = endless ? 2 * surface.longitudinal_pitch : tube.perimeter();
  const double bore = endless ? outside : tube.inside(surface.tube_wall_thickness).perimeter();
  double resistance = side.contact_resistance / outside;
  if (side.coefficient) resistance += 1 / (*side.coefficient * bore);
  if (side.wall_conductivity) {
    const double log_mean = outside > bore ? (outside - bore) / std::log(outside / bore) : outside;
    resistance += surface.tube_wall_thickness / (*side.wall_conductivity * log_mean);
  }
  return resistance / surface.fin_pitch;
}

}  // namespace finflow
