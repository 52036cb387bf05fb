#pragma once

#include "rating/coil/effectiveness.hpp"
#include "rating/coil/wet_surface.hpp"

namespace finflow {

struct WetExchanger {
  WetSurface surface;
  double area = 0;            // air side [m2]
  double dry_air_flow = 0;    // [kg/s]
  double water_capacity = 0;  // [W/K]; infinite for uniform tubes
  double water_in = 0;
  double film_resistance = 0;  // of the water, on the air-side area [m2 K/W]
};

// What leaves a coil.
struct CoilOutlet {
  MoistAir air;  // mixed
  double water_temperature = 0;
  double heat_rate = 0;  // from the air into the tubes [W]
  double wet_share = 0;  // of the fin area
  TemperatureSpan bore{};
};

// A dehumidifying coil, element by element, so that each is dry, partly wet or wet as its own state has it.
class WetCoil {
 public:
  WetCoil(Circuitry circuitry, MoistAir inlet, const WetExchanger& first_guess);

  // One step towards the solution; repeat until the outlet stays the same.
  CoilOutlet sweep(const WetExchanger& exchanger);

 private:
  std::vector<std::pair<CircuitGroup, TubeNetwork<MoistAir>>> groups_;
  int steps_per_row_;  // fixed from the start, so that the iteration meets no jump
};

}  // namespace finflow
