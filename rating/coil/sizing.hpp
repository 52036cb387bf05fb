#pragma once

#include <optional>

#include "rating/coil/requirements.hpp"

namespace finflow {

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

Sizing size_coil(const RatingCase& start, const SizingGoal& goal);

}  // namespace finflow
