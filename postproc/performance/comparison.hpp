// One surface against another, from their curves. Both stand behind the same face, each at its own depth.
#pragma once

#include <array>
#include <cmath>
#include <vector>

namespace finflow {

// SI. All but the velocity are NaN where the run has no converged result.
struct SurfacePoint {
  double velocity = 0;    // at the face
  double capacity = NAN;  // of the air, on the face area [W/(m2 K)]
  double units = NAN;     // NTU, so that the heat is capacity (1 - exp(-units)) for each kelvin at the inlet
  double drop = NAN;
  double j_over_f = NAN;
  double heat_error = NAN;  // relative; NaN if there is no error bar
  double drop_error = NAN;

  [[nodiscard]] double heat() const { return -capacity * std::expm1(-units); }
};

struct SurfaceCurve {
  double depth = 0;                    // [m]
  std::vector<SurfacePoint> points{};  // by rising velocity
};

// NaN if it needs a velocity that lies between no two neighbouring points with results.
struct Ratio {
  double value = NAN;
  double error = NAN;  // absolute: from the four bars, taken as independent, and from the interpolation

  [[nodiscard]] bool is_within_error() const { return std::abs(value - 1) <= error; }
};

struct Ratios {
  Ratio heat_at_equal_fan_power;
  Ratio heat_at_equal_drop;
  Ratio heat_at_equal_flow;
  Ratio drop_at_equal_flow;
  Ratio j_over_f;  // at equal flow
  // Of the cores that pass the same heat at the same flow and fan power. Face and depth are free, and the
  // conductance and the drop are taken to be in proportion to the depth.
  Ratio volume_at_equal_duty;
};

// `other` over `first`, with `first` at this velocity.
Ratios compare_surfaces(const SurfaceCurve& first, const SurfaceCurve& other, double velocity);

}  // namespace finflow
