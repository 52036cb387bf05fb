// Surfaces for the tests, from dimensions in mm.
#pragma once

#include <numbers>

#include "mesh/surface/dimensions.hpp"

namespace finflow::test {

inline constexpr double mm = 1e-3;
inline constexpr double degree = std::numbers::pi / 180;

struct RoundTubes {
  std::string type = "plain";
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

// Of Xie, Wang and Sunden (2009), with the very numbers that their case file gives.
inline mesh::SurfaceDimensions paper_surface(int rows = 3) {
  return {.rows = rows,
          .tube_diameter = 0.018,
          .collar_diameter = 0.0186,
          .transverse_pitch = 0.042,
          .longitudinal_pitch = 0.034,
          .fin_pitch = 0.003,
          .fin_thickness = 0.0003,
          .fin_conductivity = 398};
}

struct FlatTubes {
  std::string type = "louver";
  double depth = 20;
  double fin_height = 8;
  double fin_pitch = 1.4;
  double thickness = 0.1;
};

inline mesh::SurfaceDimensions flat_tubes(const FlatTubes& given) {
  mesh::SurfaceDimensions surface{.type = given.type,
                                  .transverse_pitch = (given.fin_height + 2) * mm,
                                  .longitudinal_pitch = given.depth * mm,
                                  .fin_pitch = given.fin_pitch * mm,
                                  .fin_thickness = given.thickness * mm,
                                  .fin_conductivity = 200,
                                  .tube_shape = mesh::TubeShape::flat,
                                  .tube_depth = given.depth * mm,
                                  .tube_thickness = 2 * mm,
                                  .fin_height = given.fin_height * mm};
  if (given.type == "louver")
    surface.parameters = {{"louver_pitch", 1.2 * mm},
                          {"louver_length", 6.8 * mm},
                          {"louver_angle", 27 * degree},
                          {"louver_banks", 2}};
  return surface;
}

inline mesh::SurfaceDimensions annular_fins(RoundTubes tubes, double fin_diameter) {
  tubes.type = "annular";
  mesh::SurfaceDimensions surface = round_tubes(tubes);
  surface.parameters["fin_diameter"] = fin_diameter * mm;
  return surface;
}

}  // namespace finflow::test
