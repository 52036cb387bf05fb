#pragma once

#include "rating/coil/coil.hpp"
#include "rating/coil/effectiveness.hpp"

namespace finflow {

inline constexpr double tube_laminar_re = 2300;
inline constexpr double tube_turbulent_re = 4000;

// The inside of one tube, SI.
struct Bore {
  double section = 0;
  double perimeter = 0;
  double length = 0;
  double laminar_nu = 3.66;  // developed, at a uniform wall temperature
  double laminar_darcy_re = 64;

  [[nodiscard]] double diameter() const { return 4 * section / perimeter; }
};

// A flat tube is one rectangular duct.
Bore bore_of(const Coil& coil);

// Both are continuous in Re: laminar to 2300, turbulent from 4000, and a straight line between.
double tube_nusselt(const Bore& bore, double re, double prandtl);
double tube_darcy_factor(const Bore& bore, double re);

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
