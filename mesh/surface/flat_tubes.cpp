#include "mesh/surface/flat_tubes.hpp"

namespace finflow::mesh {

SurfaceAreas flat_tube_areas(const SurfaceDimensions& surface, std::optional<double> strip_length) {
  const double thickness = surface.fin_thickness;
  const double width = surface.fin_pitch - thickness;
  const double height = surface.fin_height - thickness;
  const double depth = surface.periodic ? surface.longitudinal_pitch : surface.rows * surface.tube_depth;
  const double strips = strip_length ? depth / *strip_length : 0;
  const double fin = 2 * height * (depth + strips * thickness);
  return {.depth = depth,
          .frontal = surface.transverse_pitch * surface.fin_pitch,
          .minimum_flow = width * height,
          .fin = fin,
          .total = fin + width * (2 * depth + strips * thickness)};
}

}  // namespace finflow::mesh
