#include "mesh/surface/areas.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace finflow::mesh {

SurfaceAreas plate_fin_areas(const SurfaceDimensions& surface) {
  const double collar = surface.collar_diameter;
  const double fin_gap = surface.fin_pitch - surface.fin_thickness;
  double tube_gap = surface.transverse_pitch - collar;
  if (surface.layout == TubeLayout::staggered && surface.rows > 1) {
    const double diagonal_pitch = std::hypot(surface.transverse_pitch / 2, surface.longitudinal_pitch);
    tube_gap = std::min(tube_gap, 2 * (diagonal_pitch - collar));
  }
  const double hole = std::numbers::pi * collar * collar / 4;
  const double fin = 2 * surface.rows * (surface.transverse_pitch * surface.longitudinal_pitch - hole);
  return {.depth = surface.rows * surface.longitudinal_pitch,
          .frontal = surface.transverse_pitch * surface.fin_pitch,
          .minimum_flow = tube_gap * fin_gap,
          .fin = fin,
          .total = fin + surface.rows * std::numbers::pi * collar * fin_gap};
}

}  // namespace finflow::mesh
