#pragma once

namespace finflow {

// The part of a core's pressure drop that speeds up a gas as it expands, with the entrance and the exit (Kays
// and London 1984) [Pa]. `head` is G^2 / 2 in the narrowest section, `sigma` that section over the face, and
// `expansion` the specific volume at the outlet less that at the inlet. The head may instead be G^2 / (2
// rho), with the volumes in units of 1 / rho.
inline double acceleration_pressure_drop(double head, double sigma, double expansion) {
  return head * (1 + sigma * sigma) * expansion;
}

}  // namespace finflow
