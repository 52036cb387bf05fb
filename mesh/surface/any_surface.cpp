#include "mesh/surface/any_surface.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace finflow::mesh {

SurfaceAreas annular_fin_areas(const SurfaceDimensions& surface) {
  const double root = surface.collar_diameter;
  const double rim = surface.fin_diameter;
  const auto passage = [&](double tube_pitch) {
    return (tube_pitch - root) * surface.fin_pitch - (rim - root) * surface.fin_thickness;
  };
  double minimum_flow = passage(surface.transverse_pitch);
  if (surface.layout == TubeLayout::staggered && surface.rows > 1) {
    const double diagonal_pitch = std::hypot(surface.transverse_pitch / 2, surface.longitudinal_pitch);
    minimum_flow = std::min(minimum_flow, 2 * passage(diagonal_pitch));
  }
  const double fin =
      surface.rows * std::numbers::pi * ((rim * rim - root * root) / 2 + rim * surface.fin_thickness);
  const double tube = surface.rows * std::numbers::pi * root * (surface.fin_pitch - surface.fin_thickness);
  return {.depth = surface.rows * surface.longitudinal_pitch,
          .frontal = surface.transverse_pitch * surface.fin_pitch,
          .minimum_flow = minimum_flow,
          .fin = fin,
          .total = fin + tube};
}

SurfaceAreas flat_tube_areas(const SurfaceDimensions& surface) {
  const double thickness = surface.fin_thickness;
  const double width = surface.fin_pitch - thickness;
  const double height = surface.fin_height - thickness;
  const double depth = surface.rows * surface.tube_depth;
  const double strips = surface.type == FinType::offset_strip ? depth / surface.strip_length : 0;
  const double fin = 2 * height * (depth + strips * thickness);
  return {.depth = depth,
          .frontal = surface.transverse_pitch * surface.fin_pitch,
          .minimum_flow = width * height,
          .fin = fin,
          .total = fin + width * (2 * depth + strips * thickness)};
}

SurfaceAreas surface_areas(const SurfaceDimensions& surface) {
  if (surface.tube_shape == TubeShape::flat) {
    return flat_tube_areas(surface);
  }
  return surface.type == FinType::annular ? annular_fin_areas(surface) : plate_fin_areas(surface);
}

double reference_length(const SurfaceDimensions& surface) {
  return surface.tube_shape == TubeShape::flat ? flat_tube_areas(surface).hydraulic_diameter()
                                               : surface.collar_diameter;
}

}  // namespace finflow::mesh
