// A dry coil. P is the air's change of temperature over the difference of the inlet temperatures, NTU is
// UA over the air's capacity rate, and R is the air's capacity rate over the water's: 0 for uniform tubes.
#pragma once

#include <optional>

#include "rating/coil/network.hpp"

namespace finflow {

double air_effectiveness(Circuitry circuitry, double ntu, double capacity_ratio);

// The four temperatures at the ends of the coil.
struct Terminals {
  double air_in = 0;
  double air_out = 0;
  double water_in = 0;
  double water_out = 0;

  // As for pure counterflow; positive.
  [[nodiscard]] double log_mean_difference() const;
};

// The factor F on the log-mean difference, from the temperatures alone. None if this circuitry cannot give
// them with an NTU up to `most_ntu`.
std::optional<double> lmtd_correction(Circuitry circuitry, const Terminals& ends, double most_ntu);

// Capacity rates and UA in W/K. The water's is infinite for uniform tubes.
struct DryExchanger {
  Circuitry circuitry;
  double ua = 0;
  double air_capacity = 0;
  double water_capacity = 0;
  double air_in = 0;
  double water_in = 0;

  [[nodiscard]] Terminals terminals(double heat_rate) const;
};

struct TemperatureSpan {
  double coldest = 0;
  double hottest = 0;
};

// Of the wall that the water touches, as a mean round the tube. `film_resistance` is the whole coil's [K/W].
TemperatureSpan bore_temperatures(const DryExchanger& exchanger, double film_resistance);

// The heat that the air gives up [W], by each of the two methods.
double heat_by_effectiveness(const DryExchanger& exchanger);
double heat_by_lmtd(const DryExchanger& exchanger);

}  // namespace finflow
