// What runs and ratings leave out of a flue gas: its condensate and its radiation.
#pragma once

#include "base/diagnostic/diagnostic.hpp"
#include "base/properties/flue_gas.hpp"
#include "correlations/symbols.hpp"

namespace finflow {

struct FlueGasDuty {
  double pressure = 0;  // absolute [Pa]
  Heating heating;
  double coldest_wall = 0;  // at the root of the fins [K]
  double h = 0;             // by convection [W/(m2 K)]
};

Diagnostics flue_gas_warnings(const FlueGas& gas, const mesh::SurfaceDimensions& surface,
                              const FlueGasDuty& duty);

}  // namespace finflow
