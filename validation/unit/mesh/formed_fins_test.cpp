// The triangles and areas of wavy, louvered and winglet fins, against formulas.

#include <numbers>

#include "mesh/cad/fin_plan.hpp"
#include "mesh/geometry/sheet.hpp"
#include "mesh/surface/kinds.hpp"
#include "mesh/surface/prisms.hpp"
#include "validation/support/test.hpp"

namespace finflow::mesh {
namespace {

using std::numbers::pi;
using Values = std::map<std::string, double>;

// Lengths are bare numbers here, since nothing depends on their unit.
SurfaceDimensions on_round_tubes(const std::string& type, const Values& values) {
  return {.type = type,
          .rows = 2,
          .tube_diameter = 9.8,
          .collar_diameter = 10,
          .transverse_pitch = 25,
          .longitudinal_pitch = 20,
          .fin_pitch = 2,
          .fin_thickness = 0.1,
          .parameters = values};
}

SurfaceDimensions on_flat_tubes(const std::string& type, const Values& values) {
  return {.type = type,
          .layout = TubeLayout::in_line,
          .transverse_pitch = 10,
          .longitudinal_pitch = 12,
          .fin_pitch = 1.3,
          .fin_thickness = 0.1,
          .tube_shape = TubeShape::flat,
          .tube_depth = 12,
          .tube_thickness = 2,
          .fin_height = 8,
          .parameters = values};
}

SurfaceDimensions louvered_core() {
  return on_flat_tubes(
      "louver", {{"louver_pitch", 1.1}, {"louver_length", 6}, {"louver_angle", pi / 6}, {"louver_banks", 2}});
}

SurfaceDimensions with_value(SurfaceDimensions surface, const std::string& key, double value) {
  surface.parameters[key] = value;
  return surface;
}

std::string key_at_fault(const SurfaceDimensions& surface) {
  Fault found = find_fault(surface);
  if (!found) found = kind_of(surface).obstacle(surface);
  return found ? found->diagnostic.place.key : "";
}

struct SolidMeasures {
  double volume = 0;
  double area = 0;
  double facing_z = 0;  // the area of the triangles that are not upright
  Point moment{};       // of the volume
};

// Also expects the solid to be closed, with all its triangles turned the same way.
SolidMeasures measures_of(const SurfaceDimensions& surface) {
  EXPECT_EQ(key_at_fault(surface), "");
  SolidMeasures sum;
  std::map<std::array<Point, 2>, int> edges;
  for (const Triangle& triangle : kind_of(surface).solid(surface)) {
    const Point normal = area_vector(triangle);
    const double area = std::hypot(normal[X], normal[Y], normal[Z]);
    const double cone =
        (triangle[0][X] * normal[X] + triangle[0][Y] * normal[Y] + triangle[0][Z] * normal[Z]) / 3;
    sum.volume += cone;
    sum.area += area;
    if (std::abs(normal[Z]) > 1e-9 * area) sum.facing_z += area;
    for (const int corner : {0, 1, 2}) {
      for (const Axis axis : all_axes) sum.moment[axis] += cone * triangle[corner][axis] / 4;
      ++edges[{triangle[corner], triangle[(corner + 1) % 3]}];
      --edges[{triangle[(corner + 1) % 3], triangle[corner]}];
    }
  }
  EXPECT_THAT(edges, Each(testing::Pair(testing::_, 0)));
  return sum;
}

TEST(WavyFins, HerringbonesHaveTheFlatFinsAreaOverTheCosine) {
  const SurfaceDimensions surface = on_round_tubes("wavy", {{"wave_height", 3}, {"wave_length", 8}});
  const double secant = 1.25;
  const SolidMeasures solid = measures_of(surface);
  EXPECT_NEAR(solid.volume, 40 * secant * 12.5 * 0.1, 1e-9);
  EXPECT_NEAR(solid.facing_z, 2 * 40 * secant * 12.5, 1e-9);
  const SurfaceAreas areas = surface_areas(surface);
  EXPECT_NEAR(areas.fin, 2 * secant * (40 * 25 - 2 * pi * 25), 1e-9);
  EXPECT_NEAR(areas.total - areas.fin, 2 * pi * 10 * (2 - 0.1 * secant), 1e-9);
  EXPECT_NEAR(surface_areas(on_round_tubes("wavy", {})).fin, areas.fin / secant, 1e-9);
}

TEST(WavyFins, SinesHaveTheLengthOfTheEllipticIntegral) {
  SurfaceDimensions surface =
      on_flat_tubes("wavy", {{"wave_height", 1.5}, {"wave_length", 9.6}});  // 1.25 waves
  surface.words["wave_shape"] = "sine";
  const double slope = pi * 1.5 / 9.6;
  const double length = 12 * 2 / pi * std::hypot(1, slope) * std::comp_ellint_2(slope / std::hypot(1, slope));
  const SolidMeasures solid = measures_of(surface);
  EXPECT_NEAR(solid.volume / (length * 5 * 0.1), 1, 1e-6);
  EXPECT_NEAR(solid.facing_z / (2 * length * 5), 1, 1e-4);
  const SurfaceAreas areas = surface_areas(surface);
  EXPECT_NEAR(areas.fin, 2 * length * 7.9, 1e-6);
  EXPECT_NEAR(areas.total - areas.fin, 2 * (12 * 1.3 - length * 0.1), 1e-6);
}

TEST(WavyFins, SinesLoseTheAreaOfTheirTubeHoles) {
  SurfaceDimensions surface = on_round_tubes("wavy", {{"wave_height", 3}, {"wave_length", 13}});
  surface.words["wave_shape"] = "sine";
  constexpr int strips = 200000;
  double faces = 0;
  for (int strip = 0; strip < strips; ++strip) {
    const double x = 40 * (strip + 0.5) / strips;
    const double chord = 2 * std::sqrt(std::max(0.0, 25 - std::pow(std::fmod(x, 20) - 10, 2)));
    faces += 2 * (25 - chord) * std::hypot(1, pi * 3 / 13 * std::sin(2 * pi * x / 13)) * 40 / strips;
  }
  EXPECT_NEAR(surface_areas(surface).fin / faces, 1, 1e-6);
}

TEST(WavyFins, BeginInAValley) {
  // Over a quarter of a wave the sheet rises from 0 to half the wave's height.
  const SurfaceDimensions surface = on_flat_tubes("wavy", {{"wave_height", 2}, {"wave_length", 48}});
  const SolidMeasures solid = measures_of(surface);
  EXPECT_NEAR(solid.moment[Z] / solid.volume, 0.5, 1e-9);
}

TEST(WavyFins, RepeatAfterWholeWaves) {
  const Values wave{{"wave_height", 1}, {"wave_length", 8}};
  EXPECT_EQ(surface_areas(endless(on_flat_tubes("wavy", wave))).depth, 8);
  const SurfaceDimensions two_rows = endless(on_round_tubes("wavy", wave));
  EXPECT_EQ(surface_areas(two_rows).depth, 40);
  EXPECT_EQ(key_at_fault(two_rows), "");
  EXPECT_EQ(key_at_fault(with_value(two_rows, "wave_length", 9)), "surface.wave_length");
}

TEST(WavyFins, OfAnotherShapeAreAnotherSurface) {
  const SurfaceDimensions usual = on_round_tubes("wavy", {{"wave_height", 1}, {"wave_length", 8}});
  SurfaceDimensions named = usual;
  named.words["wave_shape"] = "herringbone";
  EXPECT_FALSE(first_difference(usual, named));
  EXPECT_EQ(shape_distance(usual, named), 0);
  named.words["wave_shape"] = "sine";
  EXPECT_EQ(first_difference(usual, named).value().key, "wave_shape");
  EXPECT_EQ(shape_distance(usual, named), INFINITY);
}

TEST(Louvers, KeepTheMetalOfTheFlatFinAndAddTwoCutEdgesEach) {
  for (const int banks : {1, 2, 3}) {
    for (const double length : {6.0, 8.0}) {
      const SurfaceDimensions surface =
          with_value(with_value(louvered_core(), "louver_banks", banks), "louver_length", length);
      const int count = std::array{8, 3, 1}.at(banks - 1);
      EXPECT_EQ(value_of(surface, "louvers_per_bank"), count);
      const SolidMeasures solid = measures_of(surface);
      const double span = length < 8 ? length / 2 : 5;
      EXPECT_NEAR(solid.volume, 12 * 5 * 0.1, 1e-9);
      EXPECT_NEAR(solid.facing_z, 2 * 12 * 5 + 2 * banks * (count + 1) * 0.1 * span, 1e-9);
    }
  }
}

TEST(Louvers, RiseInTheFirstBankAndFallInTheSecond) {
  // The corners of the first louver's upper face, and their mirror images. The entry is 0.8 long.
  const Triangles solid = kind_of(louvered_core()).solid(louvered_core());
  for (const double end : {-0.55, 0.55}) {
    const double x = 1.9 + end * std::cos(pi / 6) - 0.05 * std::sin(pi / 6);
    const double z = end * std::sin(pi / 6) + 0.05 * std::cos(pi / 6);
    for (const double place : {x, 12 - x}) {
      EXPECT_THAT(solid, Contains(Contains(Pointwise(DoubleNear(1e-9), Point{place, 2, z}))));
    }
  }
}

TEST(Louvers, OnRoundTubesLieBetweenTheTubesOfEachRow) {
  const SurfaceDimensions surface = on_round_tubes("louver", {{"louver_pitch", 2}, {"louver_height", 1}});
  // Four banks of eight half louvers, each with a trapezium at its end that overlaps the flat fin.
  const double end_walls = 4 * 8 * 2 / std::sqrt(5) * (0.1 + 0.5 / std::sqrt(5));
  EXPECT_NEAR(measures_of(surface).volume, (40 * 12.5 + end_walls) * 0.1, 1e-9);
  double highest = 0;
  for (const Triangle& triangle : kind_of(surface).solid(surface)) {
    for (const auto& [x, y, z] : triangle) {
      highest = std::max(highest, z);
      if (std::abs(z) > 0.06) {
        EXPECT_GE(x < 20 ? y : 12.5 - y, 5.9 - 1e-9);
      }
    }
  }
  EXPECT_NEAR(highest, 1 / std::sqrt(5) + 0.05, 1e-9);
}

TEST(Winglets, AreTheMetalOfTheirHoles) {
  for (const bool delta : {true, false}) {
    for (const char* orientation : {"common-flow-down", "common-flow-up"}) {
      for (const double angle : {0.2, pi / 4, pi / 2}) {
        SurfaceDimensions surface = on_round_tubes(
            "winglet", {{"winglet_height", 1.5}, {"winglet_length", 2}, {"winglet_angle", angle}});
        surface.words = {{"winglet_shape", delta ? "delta" : "rectangular"},
                         {"winglet_orientation", orientation}};
        const SolidMeasures solid = measures_of(surface);
        const double face = delta ? 1.5 : 3;
        const double perimeter = delta ? 6 : 7;
        EXPECT_NEAR(solid.volume, 40 * 12.5 * 0.1, 1e-9);
        EXPECT_NEAR(solid.area, 2 * 40 * 12.5 + 0.1 * (2 * 52.5 + 4 * perimeter), 1e-9);
        EXPECT_NEAR(solid.moment[Z], 2 * face * 0.1 * (0.05 + (delta ? 0.5 : 0.75)), 1e-9);
      }
    }
  }
}

TEST(Winglets, SpreadAlongTheFlowIfTheCommonFlowIsDown) {
  for (const int sign : {1, -1}) {
    SurfaceDimensions surface = on_round_tubes(
        "winglet",
        {{"winglet_height", 1.5}, {"winglet_length", 4}, {"winglet_position", 15}, {"winglet_spacing", 14}});
    if (sign < 0) surface.words["winglet_orientation"] = "common-flow-up";
    const double x = 15 + std::sqrt(3);
    for (const Point& tip : {Point{x, 7.0 + sign, 1.55}, Point{20 + x, 5.5 - sign, 1.55}}) {
      EXPECT_THAT(kind_of(surface).solid(surface), Contains(Contains(Pointwise(DoubleNear(1e-9), tip))));
    }
  }
}

TEST(FormedFins, ThatCannotBeBuiltOrResolvedNameTheKeyToChange) {
  const SurfaceDimensions wavy = on_round_tubes("wavy", {{"wave_height", 0.01}, {"wave_length", 8}});
  const SurfaceDimensions plate = on_round_tubes("louver", {{"louver_pitch", 2}, {"louver_height", 1}});
  const SurfaceDimensions core = louvered_core();
  const SurfaceDimensions winglet = on_round_tubes("winglet", {{"winglet_position", 10}});
  const std::vector<std::tuple<SurfaceDimensions, std::string, double>> refused{
      {wavy, "wave_height", 100},       {wavy, "wave_height", 12},         {wavy, "wave_length", 0.1},
      {core, "louver_pitch", 0.15},     {core, "louver_pitch", 3},         {core, "louvers_per_bank", 5},
      {core, "louver_angle", 1.55},     {core, "louver_length", 0.3},      {core, "louver_length", 9},
      {plate, "louver_length", 16},     {plate, "louvers_per_bank", 4},    {plate, "louver_pitch", 10},
      {winglet, "winglet_height", 2},   {winglet, "winglet_height", 0.1},  {winglet, "winglet_angle", 2},
      {winglet, "winglet_length", 30},  {winglet, "winglet_position", 19}, {winglet, "winglet_spacing", 24},
      {winglet, "winglet_spacing", 10}, {winglet, "winglet_spacing", 3}};
  for (const auto& [surface, key, value] : refused) {
    EXPECT_EQ(key_at_fault(surface), "");
    EXPECT_EQ(key_at_fault(with_value(surface, key, value)), "surface." + key) << value;
  }
}

// A strip fills x from 1 to 3 and z from 0.5 to 1.5, and the cells' centres lie at 0.1, 0.3 and so on.
// Only then do the metal's cells join face to face, and conduct.
TEST(FormedFins, AreThickerThanTheCellsOfTheCoarsestGridAtAnySlope) {
  for (const double degrees : {40, 45, 60, 69}) {
    const double angle = degrees * pi / 180;
    const SurfaceDimensions surface =
        on_flat_tubes("wavy", {{"wave_length", 4}, {"wave_height", 2 * std::tan(angle)}});
    GridRequest request{.reynolds = 10, .prandtl = 0.7};
    request.resolution = kind_of(surface).blueprint(surface, request).least_resolution;
    const Grid grid = surface_domain(surface, request).grid;
    const auto widest = [&](Axis axis, double from, double to) {
      double width = 0;
      for (int cell = grid[axis].nearest_face(from); cell < grid[axis].nearest_face(to); ++cell)
        width = std::max(width, grid[axis].width(cell));
      return width;
    };
    EXPECT_LE(std::sin(angle) * widest(X, 0, 12) + std::cos(angle) * widest(Z, 0, 1.3), 0.1) << degrees;
  }
}

TEST(SheetOffsets, GiveTheWallBeforeAFaceAndTheTangentBesideAnEdge) {
  Sheet sheet{.triangles = {}, .conductivity = 1, .thickness = 1};
  add_sheet(bent_sheet({{1, 1}, {3, 1}}, 1), {-1, 2}, sheet.triangles);
  const Grid grid{even_lines({0, 4}, 20), even_lines({0, 1}, 1), even_lines({0, 3}, 15)};
  const SheetOffsets offsets(sheet, grid, {{}, {20, 1, 15}}, centred);
  EXPECT_NEAR(offsets.to_tangent({3, 0, 4}, X, 1), 0.3, 1e-6);
  EXPECT_EQ(offsets.to_tangent({3, 0, 4}, X, -1), INFINITY);
  EXPECT_NEAR(offsets.to_tangent({10, 0, 8}, Z, -1), 0.2, 1e-6);
  // This centre lies 0.1 before the upper edge and 0.2 above it.
  EXPECT_NEAR(offsets.to_tangent({4, 0, 8}, X, 1), 0.05 / 0.1, 1e-6);
  EXPECT_NEAR(offsets.to_tangent({4, 0, 8}, Z, -1), 0.05 / 0.2, 1e-6);
  EXPECT_EQ(offsets.to_tangent({0, 0, 4}, X, 1), INFINITY);
}

}  // namespace
}  // namespace finflow::mesh
