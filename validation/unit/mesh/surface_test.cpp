// The shapes, areas and solids of every kind of surface.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <numbers>

#include "mesh/geometry/materials.hpp"
#include "mesh/surface/kinds.hpp"
#include "mesh/surface/tube_section.hpp"
#include "validation/support/any_number.hpp"
#include "validation/support/test.hpp"

namespace finflow::mesh {
namespace {

using std::numbers::pi;
using test::any_between;

TubeSection any_long_section() {
  return {*rc::gen::element(TubeShape::elliptical, TubeShape::oblong), any_between(1, 8), 1};
}

// The upper half of the outline as a fine polygon, from its equation.
std::vector<PlanePoint> half_outline(const TubeSection& tube) {
  constexpr int corners = 4000;
  const double half_side = tube.shape == TubeShape::oblong ? (tube.depth - tube.thickness) / 2 : 0;
  std::vector<PlanePoint> points;
  for (int n = 0; n <= corners; ++n) {
    const double angle = pi * n / corners;
    for (const double side : {1, -1}) {
      if (side * (corners - 2 * n) >= 0)
        points.push_back({side * half_side + (tube.depth / 2 - half_side) * std::cos(angle),
                          tube.thickness / 2 * std::sin(angle)});
    }
  }
  return points;
}

RC_GTEST_PROP(LongTubes, PerimeterAreaAndDistanceAreThoseOfAFinePolygon, ()) {
  const TubeSection tube = any_long_section();
  const PlanePoint point{any_between(-5, 5), any_between(0, 2)};
  const std::vector<PlanePoint> corners = half_outline(tube);
  double perimeter = 0;
  double area = 0;
  double nearest = INFINITY;
  for (std::size_t n = 1; n < corners.size(); ++n) {
    const auto [x, y] = corners[n - 1];
    const double dx = corners[n][X] - x;
    const double dy = corners[n][Y] - y;
    perimeter += 2 * std::hypot(dx, dy);
    area -= dx * (2 * y + dy);
    const double share =
        std::clamp(((point[X] - x) * dx + (point[Y] - y) * dy) / (dx * dx + dy * dy + 1e-300), 0.0, 1.0);
    nearest = std::min(nearest, std::hypot(x + share * dx - point[X], y + share * dy - point[Y]));
  }
  RC_ASSERT(std::abs(tube.perimeter() / perimeter - 1) < 1e-6);
  RC_ASSERT(std::abs(tube.area() / area - 1) < 1e-6);
  const auto outline = tube.outline({0, 0});
  const WallPosition wall = outline->locate(point);
  RC_ASSERT(std::abs(std::abs(wall.distance) - nearest) < 1e-5);
  const PlanePoint foot{point[X] - wall.distance * wall.normal[X], point[Y] - wall.distance * wall.normal[Y]};
  RC_ASSERT(std::abs(outline->locate(foot).distance) < 1e-9);
  if (nearest < 1e-5) return;
  for (const Axis axis : {X, Y}) {
    const Interval chord = outline->chord(axis, point[1 - axis]);
    RC_ASSERT((point[axis] > chord.begin && point[axis] < chord.end) == (wall.distance < 0));
  }
}

// What the grid makes of one transverse pitch by one fin pitch [m3].
struct Volumes {
  double fin = 0;
  double tube = 0;
  double largest_fin_cell = 0;  // in the x-y plane [m2]
};

Volumes volumes_of(const SurfaceDimensions& surface) {
  const Domain domain = surface_domain(surface, {.reynolds = 200, .prandtl = 0.7, .resolution = 0.5});
  const Grid& grid = domain.grid;
  const Box box{{}, cell_counts(grid)};
  const Materials materials(domain, box);
  const Columns<Cut> cuts = domain_cuts(domain, box, centred)->cuts;
  const double copies = surface_areas(surface).frontal / (grid[Y].length() * grid[Z].length());
  Volumes volumes;
  for (int i = 0; i < box.end[X]; ++i) {
    for (int j = 0; j < box.end[Y]; ++j) {
      for (int k = 0; k < box.end[Z]; ++k) {
        const double whole = copies * grid[X].width(i) * grid[Y].width(j) * grid[Z].width(k);
        const double open = materials.conductivity({i, j, k}) == isothermal ? 0 : cuts(i, j).open;
        volumes.tube += (1 - open) * whole;
        if (materials.fluid({i, j, k})) continue;
        volumes.fin += open * whole;
        volumes.largest_fin_cell = std::max(volumes.largest_fin_cell, grid[X].width(i) * grid[Y].width(j));
      }
    }
  }
  return volumes;
}

SurfaceDimensions any_bank(const std::string& type) {
  const SurfaceDimensions surface{.type = type,
                                  .layout = *rc::gen::element(TubeLayout::staggered, TubeLayout::in_line),
                                  .rows = *rc::gen::element(1, 2),
                                  .tube_diameter = 0.01,
                                  .collar_diameter = 0.01,
                                  .transverse_pitch = any_between(0.022, 0.03),
                                  .longitudinal_pitch = any_between(0.022, 0.03),
                                  .fin_pitch = any_between(0.0018, 0.003),
                                  .fin_thickness = any_between(0.0001, 0.0003),
                                  .fin_conductivity = 237};
  return *rc::gen::arbitrary<bool>() ? endless(surface) : surface;
}

void assert_close(double value, double exact, double tolerance) {
  RC_ASSERT(std::abs(value / exact - 1) < tolerance);
}

RC_GTEST_PROP(Solids, OfLongTubesHaveTheirExactVolumes, ()) {
  SurfaceDimensions surface = any_bank("plain");
  surface.tube_shape = *rc::gen::element(TubeShape::elliptical, TubeShape::oblong);
  surface.tube_depth = any_between(0.008, 0.02);
  surface.tube_thickness = any_between(0.004, 0.008);
  const Volumes volumes = volumes_of(surface);
  assert_close(volumes.tube, surface.rows * tube_section(surface).area() * surface.fin_pitch, 1e-4);
  assert_close(volumes.fin, surface_areas(surface).fin / 2 * surface.fin_thickness, 1e-4);
}

RC_GTEST_PROP(Solids, OfAnnularFinsHaveTheirVolumeToWithinAFewCells, ()) {
  SurfaceDimensions surface = any_bank("annular");
  surface.parameters["fin_diameter"] = any_between(0.016, 0.021);
  const double ring = pi / 4 * (surface.at("fin_diameter") * surface.at("fin_diameter") - 1e-4);
  const Volumes volumes = volumes_of(surface);
  // Up to four cells of a half fin lie at one distance and go together, so each half may be two cells off.
  assert_close(volumes.fin, surface.rows * ring * surface.fin_thickness, 4 * volumes.largest_fin_cell / ring);
}

TEST(Solids, OfSerratedFinsHaveTheVolumeOfTheStripThatTheyAreCutFrom) {
  const SurfaceDimensions surface{
      .type = "serrated",
      .rows = 2,
      .tube_diameter = 0.01,
      .collar_diameter = 0.01,
      .transverse_pitch = 0.026,
      .longitudinal_pitch = 0.024,
      .fin_pitch = 0.002,
      .fin_thickness = 0.0003,
      .fin_conductivity = 237,
      .parameters = {{"fin_diameter", 0.022}, {"segment_height", 0.004}, {"segment_width", 0.002}}};
  const double face = pi / 4 * (0.014 * 0.014 - 0.01 * 0.01) + pi * 0.014 * 0.004;
  EXPECT_NEAR(volumes_of(surface).fin / (2 * face * 0.0003), 1, 0.005);
}

RC_GTEST_PROP(Solids, OfOffsetStripsHaveTheirExactVolumes, ()) {
  SurfaceDimensions surface = any_bank("plain");
  surface.type = "offset-strip";
  surface.tube_shape = TubeShape::flat;
  surface.tube_depth = surface.longitudinal_pitch;
  surface.tube_thickness = 0.002;
  surface.fin_height = surface.transverse_pitch - surface.tube_thickness;
  surface.parameters["strip_length"] = any_between(0.005, 0.02);
  if (surface.periodic) surface = endless(surface);
  const SurfaceAreas areas = surface_areas(surface);
  const Volumes volumes = volumes_of(surface);
  assert_close(volumes.fin,
               (surface.fin_height - surface.fin_thickness) * surface.fin_thickness * areas.depth, 1e-9);
  assert_close(volumes.fin + volumes.tube, (areas.frontal - areas.minimum_flow) * areas.depth, 1e-9);
}

RC_GTEST_PROP(Solids, OfSlitFinsAreThePlainFinAndTheLegs, ()) {
  SurfaceDimensions surface = any_bank("slit");
  surface.parameters["slit_pitch"] = any_between(0.002, 0.004);
  surface.parameters["slit_height"] = any_between(0.0005, 0.0012);
  surface.parameters["slits_per_row"] = *rc::gen::element(1, 2, 3);
  RC_ASSERT(!kind_of(surface).obstacle(surface));
  const double legs =
      2.0 * surface.rows * surface.at("slits_per_row") * surface.at("slit_pitch") * surface.at("slit_height");
  // Grid lines within a quarter of the fin's thickness merge, which may move a leg by as much.
  assert_close(volumes_of(surface).fin, (surface_areas(surface).fin / 2 + legs) * surface.fin_thickness,
               0.01);
}

// Kays and London's surface 9.68-0.87, for which they give sigma 0.697 and a fin share of 0.795.
TEST(LongTubes, HaveTheAreasOfKaysAndLondon) {
  constexpr double inch = 0.0254;
  const SurfaceAreas areas = surface_areas({.layout = TubeLayout::in_line,
                                            .transverse_pitch = 0.436 * inch,
                                            .longitudinal_pitch = 1.06 * inch,
                                            .fin_pitch = inch / 9.68,
                                            .fin_thickness = 0.004 * inch,
                                            .tube_shape = TubeShape::oblong,
                                            .tube_depth = 0.87 * inch,
                                            .tube_thickness = 0.12 * inch});
  EXPECT_NEAR(areas.sigma(), 0.697, 0.001);
  EXPECT_NEAR(areas.fin / areas.total, 0.795, 0.001);
}

}  // namespace
}  // namespace finflow::mesh
