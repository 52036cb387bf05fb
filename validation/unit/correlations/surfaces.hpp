// Surfaces for the tests, from dimensions in mm.
#pragma once

#include <numbers>

#include "mesh/surface/dimensions.hpp"

namespace finflow::test {

inline constexpr double mm = 1e-3;
inline constexpr double degree = std::numbers::pi / 180;

struct RoundTubes {
  mesh::FinType type = mesh::FinType::plain;
  int rows = 2;
  double collar = 10.23;
  double transverse = 25.4;
  double longitudinal = 22;
  double fin_pitch = 2.2;
  double thickness = 0.13;
};

inline mesh::SurfaceDimensions round_tubes(const RoundTubes& given) {
  return {.type = given.type,
          .rows = given.rows,
          .tube_diameter = (given.collar - 2 * given.thickness) * mm,
          .collar_diameter = given.collar * mm,
          .transverse_pitch = given.transverse * mm,
          .longitudinal_pitch = given.longitudinal * mm,
          .fin_pitch = given.fin_pitch * mm,
          .fin_thickness = given.thickness * mm,
          .fin_conductivity = 200};
}

struct FlatTubes {
  mesh::FinType type = mesh::FinType::louver;
  double depth = 20;
  double fin_height = 8;
  double fin_pitch = 1.4;
  double thickness = 0.1;
};

inline mesh::SurfaceDimensions flat_tubes(const FlatTubes& given) {
  const bool louvered = given.type == mesh::FinType::louver;
  return {.type = given.type,
          .transverse_pitch = (given.fin_height + 2) * mm,
          .longitudinal_pitch = given.depth * mm,
          .fin_pitch = given.fin_pitch * mm,
          .fin_thickness = given.thickness * mm,
          .fin_conductivity = 200,
          .tube_shape = mesh::TubeShape::flat,
          .tube_depth = given.depth * mm,
          .tube_thickness = 2 * mm,
          .fin_height = given.fin_height * mm,
          .louver_pitch = louvered ? 1.2 * mm : 0,
          .louver_length = louvered ? 6.8 * mm : 0,
          .louver_angle = louvered ? 27 * degree : 0};
}

inline mesh::SurfaceDimensions annular_fins(RoundTubes tubes, double fin_diameter) {
  tubes.type = mesh::FinType::annular;
  mesh::SurfaceDimensions surface = round_tubes(tubes);
  surface.fin_diameter = fin_diameter * mm;
  return surface;
}

}  // namespace finflow::test
