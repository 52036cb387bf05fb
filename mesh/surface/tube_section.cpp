#include "mesh/surface/tube_section.hpp"

#include <cmath>
#include <numbers>

namespace finflow::mesh {

double TubeSection::perimeter() const {
  if (shape == TubeShape::flat) return 2 * (depth + thickness);
  if (shape == TubeShape::elliptical)
    return 2 * depth * std::comp_ellint_2(std::sqrt(1 - (thickness / depth) * (thickness / depth)));
  return std::numbers::pi * thickness + 2 * (depth - thickness);
}

double TubeSection::area() const {
  if (shape == TubeShape::flat) return depth * thickness;
  const double rounded = shape == TubeShape::elliptical ? depth : thickness;
  return std::numbers::pi * rounded * thickness / 4 + (depth - rounded) * thickness;
}

std::shared_ptr<const Shape> TubeSection::outline(const PlanePoint& centre) const {
  const PlanePoint half_size{depth / 2, thickness / 2};
  if (shape == TubeShape::elliptical) return std::make_shared<Ellipse>(centre, half_size);
  if (shape == TubeShape::oblong) return std::make_shared<Stadium>(centre, half_size);
  return std::make_shared<Circle>(centre, thickness / 2);
}

// Two like convex shapes touch where the centre of one lies on the other's outline at twice the size.
double TubeSection::clearance(const PlanePoint& offset) const {
  return TubeSection{shape, 2 * depth, 2 * thickness}.outline({0, 0})->locate(offset).distance;
}

TubeSection tube_section(const SurfaceDimensions& surface) {
  if (surface.tube_shape == TubeShape::round)
    return {TubeShape::round, surface.tube_diameter, surface.tube_diameter};
  return {surface.tube_shape, surface.tube_depth, surface.tube_thickness};
}

TubeSection collar_section(const SurfaceDimensions& surface) {
  if (surface.tube_shape != TubeShape::round) return tube_section(surface);
  return {TubeShape::round, surface.collar_diameter, surface.collar_diameter};
}

}  // namespace finflow::mesh
