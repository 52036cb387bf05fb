#pragma once

namespace finflow {

// Constant properties, SI.
struct Fluid {
  double density = 0;
  double viscosity = 0;
  double conductivity = 0;
  double specific_heat = 0;

  [[nodiscard]] double prandtl() const { return viscosity * specific_heat / conductivity; }
};

}  // namespace finflow
