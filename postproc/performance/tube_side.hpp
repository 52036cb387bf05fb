// What lies between the fin collars and the fluid in the tubes, for simulations and ratings alike. SI.
#pragma once

#include <cmath>
#include <optional>

namespace finflow {

struct TubeSide {
  double contact_resistance = 0;            // on the outside of the tube [m2 K/W]
  std::optional<double> coefficient;        // on the bore; without it, the bore is at the fluid's temperature
  std::optional<double> wall_conductivity;  // without it the tube wall has no resistance
  double fouling_resistance = 0;            // on the bore [m2 K/W]
};

// In series [K/W].
struct TubeResistances {
  double contact = 0;
  double wall = 0;
  double fouling = 0;
  double film = 0;

  [[nodiscard]] double sum() const { return contact + wall + fouling + film; }
};

// Of tubes with these areas outside and inside. The wall conducts through their logarithmic mean.
inline TubeResistances tube_resistances(const TubeSide& side, double wall_thickness, double outer,
                                        double inner) {
  const double log_mean = outer > inner ? (outer - inner) / std::log(outer / inner) : outer;
  return {.contact = side.contact_resistance / outer,
          .wall = side.wall_conductivity ? wall_thickness / (*side.wall_conductivity * log_mean) : 0,
          .fouling = side.fouling_resistance / inner,
          .film = side.coefficient ? 1 / (*side.coefficient * inner) : 0};
}

}  // namespace finflow
