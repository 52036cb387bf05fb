// What a coil must do, and the search for the smallest that does it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rating/coil/rating.hpp"

namespace finflow {

// What a coil must do. SI.
struct Requirements {
  std::optional<double> heat_rate;                 // at least
  std::optional<double> air_outlet_temperature;    // reached or passed
  std::optional<double> water_outlet_temperature;  // likewise
  bool water_flow_grows = false;                   // which moves that temperature towards the water's inlet
  std::optional<double> max_air_pressure_drop;
  std::optional<double> max_water_pressure_drop;
  std::optional<double> max_fan_power;
  std::optional<double> max_core_volume;

  [[nodiscard]] bool has_duty() const {
    return heat_rate || air_outlet_temperature || water_outlet_temperature;
  }
};

// How one requirement stands.
struct Shortfall {
  std::string key;
  bool is_duty = false;
  double share = 0;       // of what is asked; zero or less when it is met
  Diagnostic comparison;  // of what is reached with what is asked
};

// One for each requirement that is set, always in the same order.
std::vector<Shortfall> shortfalls(const Requirements& wanted, const RatingCase& rated, const Rating& rating);

// With face_area, the tubes per row and their length grow together, keeping the shape of the face.
enum class SizedDimension { rows, tube_length, face_area, water_flow };

struct SizingGoal {
  SizedDimension dimension = SizedDimension::rows;
  double most = 0;  // rows, m, m2, or the velocity of the water in m/s
  Requirements wanted;
};

struct SizedCoil {
  RatingCase rated;
  Rating rating;
};

struct Sizing {
  std::optional<SizedCoil> found;    // the smallest coil or flow that meets every requirement
  std::optional<Diagnostic> reason;  // why there is none
};

// Whether the streams cannot exchange the duty, whatever the surface and the size.
bool is_beyond_any_coil(const RatingCase& start, const SizingGoal& goal);

Sizing size_coil(const RatingCase& start, const SizingGoal& goal);

}  // namespace finflow
