// A flue gas: an ideal mixture of dilute gases. Temperatures in K, pressures absolute in Pa.
#pragma once

#include <array>
#include <optional>

#include "base/properties/fluid.hpp"

namespace finflow {

struct FlueGas {
  static constexpr std::array species{"N2", "O2", "CO2", "H2O", "Ar"};

  std::array<double, species.size()> shares{};  // of the moles, in that order; they add up to 1

  [[nodiscard]] Fluid at(double temperature, double pressure) const;

  // Its mass over that of as many moles of air.
  [[nodiscard]] double relative_density() const;

  // Of its water, and 0 K without any. Acids condense at higher temperatures.
  [[nodiscard]] double water_dew_point(double pressure) const;

  // Of a layer whose mean beam is so long [m].
  [[nodiscard]] double emissivity(double temperature, double pressure, double beam_length) const;
};

// Dry air, unless there is a flue gas.
Fluid air_or_flue_gas(const std::optional<FlueGas>& gas, double temperature, double pressure);

}  // namespace finflow
