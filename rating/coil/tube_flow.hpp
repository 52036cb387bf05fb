#pragma once

#include "rating/coil/coil.hpp"

namespace finflow {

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
  double velocity = 0;
  double re = 0;
  double h = 0;
  double pressure_drop = 0;  // tubes, bends, entry and exit; no headers
};

WaterFlow water_flow(const Coil& coil, double mass_flow, const Fluid& water);

}  // namespace finflow
