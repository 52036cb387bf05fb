#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "correlations/correlation.hpp"

namespace finflow {

// Every published correlation, in order of preference within each kind of surface.
const std::vector<SurfaceCorrelation>& published_correlations();

// Null if there is none of that name.
const SurfaceCorrelation* find_published(std::string_view name);

// All that are for this kind of surface, whether in range or not.
std::vector<Prediction> predict_published(const mesh::SurfaceDimensions& surface, const AirSidePoint& point,
                                          Wetness wetness = Wetness::dry);

// The sound correlation that is least out of range, a doubtful one failing that, or null. It gives the name
// and the range. Its j and f are blended with its neighbours' near their ranges, so they are continuous in Re
// and in every dimension, whichever name they bear; and f is never below that of laminar channels.
const SurfaceCorrelation* default_correlation(const mesh::SurfaceDimensions& surface,
                                              const AirSidePoint& point, AirSideFactor factor,
                                              Wetness wetness = Wetness::dry);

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
