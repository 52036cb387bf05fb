#include "postproc/simulation/fin_efficiency.hpp"

#include <cmath>

#include "mesh/surface/areas.hpp"

namespace finflow::postproc {
namespace {

// Radius of the annular fin that stands in for one tube's share of the plate, over the collar radius.
double equivalent_radius_ratio(const mesh::SurfaceDimensions& surface) {
  const double half_pitch = surface.transverse_pitch / 2;
  const double scale = surface.transverse_pitch / surface.collar_diameter;
  if (surface.layout == mesh::TubeLayout::staggered) {
    const double half_diagonal = std::hypot(half_pitch, surface.longitudinal_pitch) / 2;
    return 1.27 * scale * std::sqrt(half_diagonal / half_pitch - 0.3);
  }
  return 1.28 * scale * std::sqrt(surface.longitudinal_pitch / 2 / half_pitch - 0.2);
}

}  // namespace

double schmidt_fin_efficiency(const mesh::SurfaceDimensions& surface, double h) {
  const double ratio = equivalent_radius_ratio(surface);
  const double height = surface.collar_diameter / 2 * (ratio - 1) * (1 + 0.35 * std::log(ratio));
  const double argument = height * std::sqrt(2 * h / (surface.fin_conductivity * surface.fin_thickness));
  return argument == 0 ? 1.0 : std::tanh(argument) / argument;
}

double schmidt_coefficient(const mesh::SurfaceDimensions& surface, double effective_h) {
  const mesh::SurfaceAreas areas = mesh::plate_fin_areas(surface);
  // Efficiency falls no faster than h^-1/2, so each pass at least halves the error.
  constexpr int passes = 60;
  double h = effective_h;
  for (int pass = 0; pass < passes; ++pass) {
    h = effective_h / (1 - areas.fin / areas.total * (1 - schmidt_fin_efficiency(surface, h)));
  }
  return h;
}

}  // namespace finflow::postproc
