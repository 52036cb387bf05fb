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

// All that are for dry fins of this kind, whether in range or not.
std::vector<Prediction> predict_published(const mesh::SurfaceDimensions& surface, const AirSidePoint& point);

// The sound correlation for dry fins that is least out of range, a doubtful one failing that, or null. It
// gives the name and the range. Its j and f are blended with its neighbours', so they change smoothly with Re
// and with every dimension, whichever name they bear, and become those of plain fins as waves, louvers or
// slits shrink.
const SurfaceCorrelation* default_correlation(const mesh::SurfaceDimensions& surface,
                                              const AirSidePoint& point, AirSideFactor factor);

// The default of the same coil without its waves, louvers, slits, offsets or serrations.
double plain_fin_factor(const Symbols& x, AirSideFactor factor);

// The j of `heat` and the f of `friction`, which are for dry fins, times the ratios of wet to dry that were
// measured on the nearest fins. It bears the name of that wet correlation, and its range if it is for this
// kind of surface.
SurfaceCorrelation with_wet_effect(const SurfaceCorrelation& heat, const SurfaceCorrelation& friction,
                                   const Symbols& x);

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
