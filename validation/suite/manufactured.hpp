// A made-up flow and temperature round a tube that stands on a conducting plate, with the force and the heat
// source that make them exact. Density and specific heat are 1.
//
// The tube is at the origin, the plate's face at z = 0. All that varies in x and y lies within `reach` of the
// tube's axis, so the fields meet the solver's conditions on every side of any wider domain.
#pragma once

#include "mesh/box.hpp"
#include "solver/properties/property_table.hpp"

namespace finflow::validation::manufactured {

inline constexpr double radius = 0.43;
inline constexpr double reach = 1.2;
inline constexpr double height = 0.6;  // of the fluid, up to a plane of symmetry
inline constexpr double plate_thickness = 0.2;
inline constexpr double viscosity = 0.05;
inline constexpr double fluid_conductivity = 0.07;
inline constexpr double plate_conductivity = 100 * fluid_conductivity;

// With `variable`, all four properties follow the temperature by law(), and the constants are their values at
// the tube.
struct Solution {
  bool variable = false;

  [[nodiscard]] solver::PropertyRatios law(double temperature) const;
  [[nodiscard]] mesh::Point velocity(const mesh::Point& point) const;
  [[nodiscard]] double temperature(const mesh::Point& point) const;
  [[nodiscard]] double theta(const mesh::Point& point) const;

  [[nodiscard]] double force(int axis, const mesh::Point& point) const;
  [[nodiscard]] double heat_source(const mesh::Point& point) const;
};

}  // namespace finflow::validation::manufactured
