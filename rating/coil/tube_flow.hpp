#pragma once

#include "correlations/duct.hpp"
#include "rating/coil/coil.hpp"
#include "rating/coil/effectiveness.hpp"

namespace finflow {

// A flat tube is one rectangular duct.
Bore bore_of(const Coil& coil);

struct WaterFlow {
  Fluid fluid{};
  Circuitry circuitry{};
  double velocity = 0;       // in the tubes where it is highest
  double re = 0;             // likewise
  double h = 0;              // the mean of all tubes
  double pressure_drop = 0;  // tubes, bends, entry and exit; no headers
};

// Tubes that do not divide evenly are shared out as evenly as they can be. Given the circuits, some are one
// tube longer, and take so much less water that all lose the same pressure. Given the passes, some are one
// tube wider.
WaterFlow water_flow(const Coil& coil, double mass_flow, const Fluid& water);

}  // namespace finflow
