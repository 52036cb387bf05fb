#include "rating/coil/air_side.hpp"

#include <cmath>

#include "rating/coil/streams.hpp"

namespace finflow {
namespace {

SurfaceCorrelation required_default(const mesh::SurfaceDimensions& surface, const AirSidePoint& point,
                                    AirSideFactor factor) {
  if (const SurfaceCorrelation* found = default_correlation(surface, point, factor)) {
    return *found;
  }
  const std::vector<Prediction> published = predict_published(surface, point);
  if (published.empty()) {
    throw InputError(
        {.key = surface.tube_shape == mesh::TubeShape::round ? "surface.type" : "surface.tube_shape"},
        "surface_without_correlation"_code, {{"type", surface.type}});
  }
  const Prediction& first = published.front();
  throw InputError({.key = "surface"}, "surface_without_factor"_code,
                   {{"factor", factor == AirSideFactor::friction ? "f" : "j"},
                    {"correlation", first.name},
                    {"causes", first.warnings}});
}

}  // namespace

AirSideChoice settled_air_side(const RatingCase& rated) {
  const mesh::SurfaceDimensions& surface = rated.coil.surface;
  const AirSidePoint point = inlet_streams(rated).point;
  if (!(point.re >= 1)) throw InputError({.key = "air"}, "air_hardly_moves"_code, {{"re", point.re}});
  AirSideChoice choice = rated.air_side;
  if (!choice.heat) {
    choice.heat = required_default(surface, point, AirSideFactor::heat_transfer);
  }
  if (!choice.friction) {
    choice.friction =
        choice.heat->f_fanning ? *choice.heat : required_default(surface, point, AirSideFactor::friction);
  }
  if (!choice.wet_is_settled) {
    choice.wet = with_wet_effect(choice.heat.value(), choice.friction.value(), Symbols(surface, point));
    choice.wet_is_carried_on = true;
    choice.wet_is_borrowed =
        rated.air_side.heat || rated.air_side.friction || !applies_to(*choice.wet, surface);
  }
  choice.wet_is_settled = true;
  return choice;
}

double blended_factor(AirSideFactor factor, const AirSideChoice& choice, const Symbols& symbols,
                      double wet_share) {
  const bool is_j = factor == AirSideFactor::heat_transfer;
  const auto value_by = [&](const SurfaceCorrelation& law) {
    if (const auto value = common_factor(law, symbols, factor)) return *value;
    throw InputError({.key = "air_side.correlation"}, "air_side_without_value"_code,
                     {{"correlation", law.name},
                      {"re", symbols.re},
                      {"causes", predict(law, symbols.surface, symbols.point).warnings}});
  };
  const double dry = value_by(is_j ? choice.heat.value() : choice.friction.value());
  const bool has_wet_formula = choice.wet && (is_j ? choice.wet->j : choice.wet->f_fanning);
  return wet_share > 0 && has_wet_formula ? std::lerp(dry, value_by(choice.wet.value()), wet_share) : dry;
}

std::vector<const SurfaceCorrelation*> correlations_in_use(const AirSideChoice& choice, bool wet) {
  std::vector<const SurfaceCorrelation*> used{&choice.heat.value()};
  if (choice.friction.value().name != used.front()->name) {
    used.push_back(&choice.friction.value());
  }
  if (wet && choice.wet) {
    used.push_back(&*choice.wet);
  }
  return used;
}

}  // namespace finflow
