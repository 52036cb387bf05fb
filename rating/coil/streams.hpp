// What rating and reduction have in common: the two streams at given mean temperatures.
#pragma once

#include <optional>

#include "rating/coil/effectiveness.hpp"
#include "rating/coil/tube_flow.hpp"
#include "rating/coil/wet_coil.hpp"

namespace finflow {

struct Streams {
  Circuitry circuitry;
  Fluid air;                 // moist, at the inlet's humidity
  double air_mass_flow = 0;  // [kg/s]
  double dry_air_flow = 0;   // [kg/s]
  double mass_velocity = 0;  // G, in the narrowest section [kg/(m2 s)]
  AirSidePoint point;
  double water_capacity = 0;  // [W/K]; infinite for uniform tubes
  std::optional<WaterFlow> water;
  TubeResistances inner;  // of the whole coil

  [[nodiscard]] double air_capacity() const { return air_mass_flow * air.specific_heat; }
  [[nodiscard]] double h_per_j() const;  // [W/(m2 K)]
};

// Properties are taken midway between each stream's inlet and outlet temperature.
Streams streams_of(const RatingCase& rated, double air_outlet, double water_outlet);

// Both as they enter.
Streams inlet_streams(const RatingCase& rated);

// From the air to the root of the fins, fouling included, at the clean coefficient h [K/W].
double air_resistance(const Coil& coil, double h);

// The inverse. None if the fouling alone has more resistance.
std::optional<double> air_coefficient(const Coil& coil, double resistance);

DryExchanger dry_exchanger(const RatingCase& rated, const Streams& streams, double h);
WetExchanger wet_exchanger(const RatingCase& rated, const Streams& streams, double h);

// Whether the tubes are colder than the dew point of the entering air.
bool may_condense(const RatingCase& rated);

// The air's pressure drop is `friction` times Fanning's f plus `other` [Pa].
struct PressureTerms {
  double friction = 0;
  double acceleration = 0;
  double end_losses = 0;  // at entrance and exit

  [[nodiscard]] double other(bool f_includes_end_losses) const {
    return acceleration + (f_includes_end_losses ? 0 : end_losses);
  }
};

PressureTerms pressure_terms(const RatingCase& rated, const Streams& streams, MoistAir outlet,
                             double pressure_drop);

}  // namespace finflow
