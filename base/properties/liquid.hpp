// The liquid in the tubes. SI, temperatures in K.
#pragma once

#include <optional>
#include <string>

#include "base/properties/fluid.hpp"

namespace finflow {

inline constexpr double glycol_max_concentration = 0.6;
inline constexpr double glycol_fit_max_temperature = 373.15;  // beyond it the fits are extrapolated

struct Liquid {
  enum class Kind { water, ethylene_glycol, propylene_glycol, other };

  Kind kind = Kind::water;
  double concentration = 0;  // of a glycol in water, by mass
  Fluid constant{};          // the properties of any other liquid

  [[nodiscard]] bool is_glycol() const { return kind != Kind::water && kind != Kind::other; }

  // As in a coil file: "water", "ethylene-glycol", "propylene-glycol", or "other".
  [[nodiscard]] std::string name() const;

  // The range of at(), which holds a temperature within it. It starts at the freezing point, if that is
  // known.
  [[nodiscard]] double min_temperature() const;
  [[nodiscard]] double max_temperature() const;
  [[nodiscard]] Fluid at(double temperature) const;

  // Both are unknown for an `other` liquid.
  [[nodiscard]] std::optional<double> freezing_point() const;
  [[nodiscard]] std::optional<double> boiling_pressure(double temperature) const;
};

inline constexpr double water_min_temperature = 273.15;  // [K]
inline constexpr double water_max_temperature = 473.15;  // [K]

// Saturated liquid at a temperature [K], which is held within the range above.
// Ten bar more changes no property by over 0.15 %.
Fluid liquid_water(double temperature);

// From the volume of the pure glycol over that of the solution, both at 20 C.
double glycol_share_by_mass(Liquid::Kind glycol, double share_by_volume);

}  // namespace finflow
