// A sheet's thickness is the length of rays that enter it along the normal, at points spread evenly by area.
#include "mesh/cad/solid.hpp"
#include "mesh/cad/vectors.hpp"

namespace finflow::mesh {
namespace {

struct Ray {
  Point start;
  Point direction;  // a unit vector
  double length;    // to the nearest exit so far
};

void stop_at_exit(Ray& ray, const Triangle& triangle) {
  const Point area = area_vector(triangle);
  const double leaving = vectors::dot(area, ray.direction);
  if (leaving <= 0) return;
  const double length = vectors::dot(area, vectors::between(ray.start, triangle[0])) / leaving;
  if (length <= 0 || length >= ray.length) return;
  Point hit = ray.start;
  for (const Axis axis : all_axes) hit[axis] += length * ray.direction[axis];
  for (int side = 0; side < 3; ++side) {
    const Point part = area_vector({hit, triangle[side], triangle[(side + 1) % 3]});
    if (vectors::dot(part, area) < -1e-9 * vectors::dot(area, area)) return;
  }
  ray.length = length;
}

std::vector<Ray> rays_into(const Solid& solid, double whole_area, double length) {
  constexpr int count = 101;
  std::vector<Ray> rays;
  double passed = 0;
  for (const Face& face : solid.faces) {
    const Triangle triangle = solid.triangle(face);
    const Point area = area_vector(triangle);
    const double size = vectors::norm(area);
    passed += size;
    while (static_cast<double>(rays.size()) + 0.5 < count * passed / whole_area)
      rays.push_back(
          {vectors::centre(triangle), {-area[X] / size, -area[Y] / size, -area[Z] / size}, length});
  }
  return rays;
}

}  // namespace

void measure_sheet(Solid& solid) {
  Point facing{};
  double area = 0;
  double volume = 0;
  for (const Face& face : solid.faces) {
    const Triangle triangle = solid.triangle(face);
    const Point part = area_vector(triangle);
    for (const Axis axis : all_axes) facing[axis] += std::abs(part[axis]);
    area += vectors::norm(part);
    volume += vectors::volume_under(triangle, solid.low);
  }
  solid.normal = static_cast<Axis>(std::ranges::max_element(facing) - facing.begin());
  // Twice the volume over the area is the thickness, but for the cut edges.
  const double rough = 2 * volume / area;
  if (!(rough > 1e-7 * vectors::norm(vectors::between(solid.low, solid.high)))) return;

  const double longest = 4 * rough;
  std::vector<Ray> rays = rays_into(solid, area, longest);
  const auto along = [](const Ray& ray) { return ray.start[X]; };
  std::ranges::sort(rays, {}, along);
  for (const Face& face : solid.faces) {
    const Triangle triangle = solid.triangle(face);
    const auto [first, last] = std::minmax({triangle[0][X], triangle[1][X], triangle[2][X]});
    for (auto ray = std::ranges::lower_bound(rays, first - longest, {}, along);
         ray != rays.end() && ray->start[X] <= last + longest; ++ray)
      stop_at_exit(*ray, triangle);
  }
  std::ranges::sort(rays, {}, &Ray::length);
  solid.thickness = rays[rays.size() / 2].length;
  solid.thinnest = rays[rays.size() / 10].length;
}

}  // namespace finflow::mesh
