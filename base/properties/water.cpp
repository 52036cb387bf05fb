// Least-squares polynomials through the IAPWS formulations along the saturation line, from 0 to 200 C.
// They are within 0.04 % of those, and the viscosity within 0.13 %.
#include "base/properties/water.hpp"

#include <algorithm>
#include <cmath>
#include <initializer_list>

namespace finflow {

Fluid liquid_water(double temperature) {
  const double x =
      (std::clamp(temperature, water_min_temperature, water_max_temperature) - water_min_temperature) / 100;
  const auto polynomial = [x](std::initializer_list<double> coefficients) {
    double sum = 0;
    double power = 1;
    for (const double coefficient : coefficients) {
      sum += coefficient * power;
      power *= x;
    }
    return sum;
  };
  return {.density = polynomial({1000.0484, 0.79802779, -58.404968, 19.707926, -3.8212585}),
          .viscosity = std::exp(polynomial(
              {-6.3257875, -3.4203001, 3.0499261, -2.5299215, 1.4601214, -0.47264825, 0.063379117})),
          .conductivity = polynomial(
              {0.55568411, 0.25046166, -0.2284916, 0.18803359, -0.12973515, 0.04855852, -0.0072668455}),
          .specific_heat =
              polynomial({4218.3495, -272.27126, 673.24065, -818.60166, 607.79376, -226.41749, 34.332454})};
}

}  // namespace finflow
