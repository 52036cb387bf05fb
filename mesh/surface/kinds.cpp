#include "mesh/surface/kinds.hpp"

namespace finflow::mesh {

SurfaceKind kind_of(const SurfaceDimensions& surface) {
  switch (surface.type) {
    case FinType::plain:
      return surface.tube_shape == TubeShape::round ? plain_fin() : long_tube_fin();
    case FinType::annular:
      return annular_fin();
    case FinType::offset_strip:
      return offset_strip_fin();
    case FinType::slit:
      return slit_fin();
    case FinType::wavy:
    case FinType::louver:
      break;
  }
  // Inclined surfaces need cuts in three dimensions, which the geometry lacks.
  return {.areas = (surface.tube_shape == TubeShape::flat ? offset_strip_fin() : plain_fin()).areas};
}

SurfaceAreas surface_areas(const SurfaceDimensions& surface) { return kind_of(surface).areas(surface); }

double reference_length(const SurfaceDimensions& surface) {
  return surface.tube_shape == TubeShape::round ? surface.collar_diameter
                                                : surface_areas(surface).hydraulic_diameter();
}

Domain surface_domain(const SurfaceDimensions& surface, const GridRequest& request) {
  return build_domain(kind_of(surface).blueprint(surface, request), request);
}

Interval core_extent(const SurfaceDimensions& surface) {
  const double overhang =
      surface.periodic ? 0 : std::max(surface.fin_diameter - surface.longitudinal_pitch, 0.0) / 2;
  return {-overhang, surface_areas(surface).depth + overhang};
}

SurfaceDimensions endless(SurfaceDimensions surface) {
  surface.periodic = true;
  surface.rows = surface.layout == TubeLayout::staggered ? 2 : 1;
  if (surface.type == FinType::offset_strip) {
    surface.rows = 1;
    surface.longitudinal_pitch = 2 * surface.strip_length;
  }
  return surface;
}

}  // namespace finflow::mesh
