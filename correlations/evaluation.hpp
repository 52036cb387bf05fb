// One correlation at one point, with the figures that follow from its j.
#pragma once

#include <optional>

#include "correlations/correlation.hpp"

namespace finflow {

struct Evaluation {
  SurfaceCorrelation law;
  Prediction prediction;
  bool is_default = false;  // for j, in a rating
  std::optional<double> nu{};
  std::optional<double> h{};  // [W/(m2 K)]
  // Of dry fins, by the models that suit the surface.
  std::optional<double> straight_efficiency{};
  std::optional<double> annular_efficiency{};
  std::optional<double> schmidt_efficiency{};
};

Evaluation evaluation_of(const SurfaceCorrelation& law, const Symbols& at);

}  // namespace finflow
