#include "postproc/correlations/efficiency.hpp"

#include <cmath>
#include <numbers>

#include "mesh/surface/any_surface.hpp"
#include "postproc/simulation/fin_efficiency.hpp"

namespace finflow::postproc {
namespace {

// The inverse of the distance over which the fin's excess temperature decays [1/m].
double fin_parameter(const mesh::SurfaceDimensions& surface, double h) {
  return std::sqrt(2 * h / (surface.fin_conductivity * surface.fin_thickness));
}

}  // namespace

double annular_fin_efficiency(const mesh::SurfaceDimensions& surface, double h) {
  const double rim_radius =
      surface.type == mesh::FinType::annular
          ? surface.fin_diameter / 2
          : std::sqrt(surface.transverse_pitch * surface.longitudinal_pitch / std::numbers::pi);
  const double root = fin_parameter(surface, h) * surface.collar_diameter / 2;
  const double rim = fin_parameter(surface, h) * rim_radius;
  if (root == 0) {
    return 1;
  }
  const double scale = 2 * root / (rim * rim - root * root);
  constexpr double bessel_overflow = 600;
  if (!(rim < bessel_overflow)) {
    return scale * std::tanh(rim - root);  // the limit for large arguments
  }
  using std::cyl_bessel_i, std::cyl_bessel_k;
  return scale *
         (cyl_bessel_i(1, rim) * cyl_bessel_k(1, root) - cyl_bessel_k(1, rim) * cyl_bessel_i(1, root)) /
         (cyl_bessel_i(0, root) * cyl_bessel_k(1, rim) + cyl_bessel_i(1, rim) * cyl_bessel_k(0, root));
}

double customary_fin_efficiency(const mesh::SurfaceDimensions& surface, double h) {
  if (surface.tube_shape == mesh::TubeShape::flat) {
    const double argument = fin_parameter(surface, h) * surface.fin_height / 2;
    return argument == 0 ? 1.0 : std::tanh(argument) / argument;
  }
  return surface.type == mesh::FinType::annular ? annular_fin_efficiency(surface, h)
                                                : schmidt_fin_efficiency(surface, h);
}

double surface_efficiency(const mesh::SurfaceDimensions& surface, double h) {
  const mesh::SurfaceAreas areas = mesh::surface_areas(surface);
  return 1 - areas.fin / areas.total * (1 - customary_fin_efficiency(surface, h));
}

double coefficient_without_efficiency(const mesh::SurfaceDimensions& surface, double effective_h) {
  // Efficiency falls about as h^-1/2 at worst, so each pass halves the error or better.
  constexpr int most_passes = 100;
  double h = effective_h;
  double previous = 0;
  for (int pass = 0; pass < most_passes && std::abs(h - previous) > 1e-14 * h; ++pass) {
    previous = h;
    h = effective_h / surface_efficiency(surface, h);
  }
  return h;
}

}  // namespace finflow::postproc
