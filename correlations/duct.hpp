// Flow in a smooth duct: the water in a tube, or the air between straight fins.
#pragma once

namespace finflow {

inline constexpr double tube_laminar_re = 2300;
inline constexpr double tube_turbulent_re = 4000;

// The inside of one duct, SI.
struct Bore {
  double section = 0;
  double perimeter = 0;
  double length = 0;
  double laminar_nu = 3.66;  // developed, at a uniform wall temperature
  double laminar_darcy_re = 64;

  [[nodiscard]] double diameter() const { return 4 * section / perimeter; }
};

Bore rectangular_bore(double width, double height, double length);

// Both are continuous in Re: laminar to 2300, turbulent from 4000, and a straight line between.
double tube_nusselt(const Bore& bore, double re, double prandtl);
double tube_darcy_factor(const Bore& bore, double re);

}  // namespace finflow
