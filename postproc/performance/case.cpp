#include "postproc/performance/case.hpp"

#include "mesh/surface/areas.hpp"
#include "mesh/surface/tube_section.hpp"

namespace finflow {

double narrowest_velocity(const Case& coil) {
  return coil.mean_density_velocity / mesh::surface_areas(coil.surface).sigma();
}

double reynolds_number(const Case& coil) {
  return coil.fluid.density * narrowest_velocity(coil) * mesh::reference_length(coil.surface) /
         coil.fluid.viscosity;
}

double tube_side_resistance(const Case& coil) {
  const mesh::SurfaceDimensions& surface = coil.surface;
  const double wall = surface.wall_thickness().value_or(0);
  const mesh::TubeSection tube = mesh::tube_section(surface);
  // A streamwise-periodic flat tube is two walls.
  const bool endless = surface.periodic && surface.tube_shape == mesh::TubeShape::flat;
  const double outside = endless ? 2 * surface.longitudinal_pitch : tube.perimeter();
  const double bore = endless ? outside : tube.inside(wall).perimeter();
  return tube_resistances(coil.tube_side, wall, outside, bore).sum() / surface.fin_pitch;
}

}  // namespace finflow
