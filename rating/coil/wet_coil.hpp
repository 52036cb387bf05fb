#pragma once

#include "base/properties/moist_air.hpp"
#include "rating/coil/effectiveness.hpp"

namespace finflow {

// A piece of finned tube, per unit of air-side area. The fin is a straight one of the same dry efficiency.
struct WetSurface {
  double h = 0;                  // [W/(m2 K)]
  double fin_share = 0;          // of the area
  double fin_length = 0;         // m H: the dry efficiency is tanh(m H) / (m H)
  double inner_resistance = 0;   // from the root of the fin to the water [m2 K/W]
  double pressure = 0;           // [Pa]
  double dry_specific_heat = 0;  // [J/(kg K)]
};

struct SurfaceFlux {
  double heat = 0;                    // into the water [W/m2]
  double condensate = 0;              // [kg/(m2 s)]
  double condensate_temperature = 0;  // [K]
  double wet_share = 0;               // of the fin, from its root outwards
  double wet_efficiency = 0;  // of the fin, were it wet throughout at this slope of the saturation line
};

// The m H of a straight fin with this efficiency.
double straight_fin_length(double efficiency);

// Where the surface is below the dew point, the difference in enthalpy between the air and saturated air at
// the surface drives the heat (Threlkeld; Lewis number 1); elsewhere the difference in temperature does.
SurfaceFlux surface_flux(const WetSurface& surface, MoistAir air, double water_temperature);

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
  double wet_fin_efficiency = 0;  // the mean over the wet share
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
