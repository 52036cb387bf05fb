#include "correlations/efficiency.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "mesh/surface/areas.hpp"
#include "mesh/surface/tube_section.hpp"

namespace finflow {
namespace {

// The inverse of the distance over which the fin's excess temperature decays [1/m].
double fin_parameter(const mesh::SurfaceDimensions& surface, double h) {
  return std::sqrt(2 * h / (surface.fin_conductivity * surface.fin_thickness));
}

double straight_fin_efficiency(const mesh::SurfaceDimensions& surface, double h, double height) {
  const double argument = fin_parameter(surface, h) * height;
  return argument == 0 ? 1.0 : std::tanh(argument) / argument;
}

// Radius of the annular fin that stands in for one tube's share of the plate, over the collar radius.
double equivalent_radius_ratio(const mesh::SurfaceDimensions& surface) {
  const double across = surface.transverse_pitch;
  const double along = surface.longitudinal_pitch;
  double radius = 0;
  if (surface.layout == mesh::TubeLayout::staggered && (surface.rows > 1 || surface.periodic)) {
    // A hexagon. Where the rows are very close, the nearest tube is the one two rows on.
    const double half_width = std::min(across / 2, along);
    radius = 1.27 * half_width * std::sqrt(std::hypot(across / 2, along) / 2 / half_width - 0.3);
  } else {
    radius = 1.28 * across / 2 * std::sqrt(std::max(0.0, along / across - 0.2));
  }
  // No plate does better than the disc of its area, but the formula for rectangles says so of wide ones.
  return std::max(radius, std::sqrt(across * along / std::numbers::pi)) / (surface.collar_diameter / 2);
}

}  // namespace

double schmidt_fin_efficiency(const mesh::SurfaceDimensions& surface, double h) {
  const double ratio = equivalent_radius_ratio(surface);
  return straight_fin_efficiency(surface, h,
                                 surface.collar_diameter / 2 * (ratio - 1) * (1 + 0.35 * std::log(ratio)));
}

double annular_fin_efficiency(const mesh::SurfaceDimensions& surface, double h) {
  const mesh::TubeSection collar = mesh::collar_section(surface);
  const double root_radius = collar.perimeter() / (2 * std::numbers::pi);
  const double plate = surface.transverse_pitch * surface.longitudinal_pitch - collar.area();
  const double cut = surface.find("segment_height").value_or(0);
  const double rim_radius = surface.find("fin_diameter")
                                ? surface.at("fin_diameter") / 2 - cut
                                : std::sqrt(root_radius * root_radius + plate / std::numbers::pi);
  const double root = fin_parameter(surface, h) * root_radius;
  const double rim = fin_parameter(surface, h) * rim_radius;
  if (!(root > 0)) {
    return root == 0 ? 1 : root;
  }
  // Segments are straight fins on that rim, with their cut edges. `drawn` is the slope of the excess
  // temperature that they cause there, over that in an endless straight fin.
  const double edges = 1 + surface.fin_thickness / surface.find("segment_width").value_or(INFINITY);
  const double segments = fin_parameter(surface, h) * cut;
  const double drawn = std::sqrt(edges) * std::tanh(std::sqrt(edges) * segments);
  const double scale = 2 * root / (rim * rim - root * root + 2 * rim * segments * edges);
  constexpr double bessel_overflow = 600;
  if (!(rim < bessel_overflow)) {
    const double ring = std::tanh(rim - root);  // the limit for large arguments
    return scale * (ring + drawn) / (1 + ring * drawn);
  }
  using std::cyl_bessel_i, std::cyl_bessel_k;
  const double growing = cyl_bessel_i(1, rim) + (cut > 0 ? drawn * cyl_bessel_i(0, rim) : 0);
  const double decaying = cyl_bessel_k(1, rim) - (cut > 0 ? drawn * cyl_bessel_k(0, rim) : 0);
  return scale * (growing * cyl_bessel_k(1, root) - decaying * cyl_bessel_i(1, root)) /
         (cyl_bessel_i(0, root) * decaying + growing * cyl_bessel_k(0, root));
}

FinModel customary_fin_model(const mesh::SurfaceDimensions& surface) {
  if (surface.tube_shape == mesh::TubeShape::flat) return FinModel::straight;
  const bool round_through_plates =
      surface.tube_shape == mesh::TubeShape::round && !surface.find("fin_diameter");
  return round_through_plates ? FinModel::schmidt : FinModel::annular;
}

const char* fin_model_name(FinModel model) {
  return model == FinModel::schmidt ? "schmidt" : model == FinModel::annular ? "annular" : "straight";
}

double customary_fin_efficiency(const mesh::SurfaceDimensions& surface, double h) {
  const FinModel model = customary_fin_model(surface);
  if (model == FinModel::straight) return straight_fin_efficiency(surface, h, surface.fin_height / 2);
  return model == FinModel::annular ? annular_fin_efficiency(surface, h) : schmidt_fin_efficiency(surface, h);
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

}  // namespace finflow
