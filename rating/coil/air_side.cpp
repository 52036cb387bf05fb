#include "rating/coil/air_side.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/parameters.hpp"
#include "rating/coil/streams.hpp"

namespace finflow {
namespace {

struct NearestInRange {
  Symbols symbols;
  double distance = 0;  // the sum of |ln(moved value / given value)|
  bool same_surface = true;
};

// The factor that takes the limited value to the nearer end of its range; 1 inside.
double factor_into_range(const RangeLimit& limit, const Symbols& symbols) {
  const double value = limit.value(symbols);
  if (!(limit.excess(symbols) > 0 && value > 0)) return 1;
  const double band = limit.low == limit.high ? -excess_over_range(1, 1, 1) : 0;
  return std::clamp(value, limit.low * (1 - band), limit.high * (1 + band)) / value;
}

// Moves the rows, the dimensions and then Re. A limit on a ratio of dimensions moves nothing.
NearestInRange nearest_in_range(const SurfaceCorrelation& law, const Symbols& given) {
  mesh::SurfaceDimensions surface = given.surface;
  surface.layout = law.layout.value_or(surface.layout);
  const mesh::Parameters parameters = mesh::parameters_of(surface);
  double distance = 0;
  for (const RangeLimit& limit : law.limits) {
    const double factor = factor_into_range(limit, given);
    if (factor == 1) continue;
    const auto parameter = std::ranges::find(parameters, limit.parameter, &mesh::Parameter::key);
    if (limit.parameter == "rows") {
      surface.rows = static_cast<int>(std::lround(std::clamp<double>(surface.rows, limit.low, limit.high)));
    } else if (parameter != parameters.end() && parameter->stored(surface)) {
      parameter->set(surface, factor * parameter->stored(surface).value_or(0));
      if (limit.parameter == "collar_diameter") surface.tube_diameter *= factor;
    } else {
      continue;
    }
    distance += std::abs(std::log(factor));
  }
  mesh::update_derived(surface);
  NearestInRange nearest{Symbols(surface, given.point), distance,
                         distance == 0 && surface.layout == given.surface.layout};
  for (const RangeLimit& limit : law.limits) {
    if (limit.is_of_flow()) {
      const double factor = factor_into_range(limit, nearest.symbols);
      AirSidePoint point = nearest.symbols.point;
      point.re *= factor;
      nearest.symbols = Symbols(surface, point);
      nearest.distance += std::abs(std::log(factor));
    }
  }
  return nearest;
}

// The wet correlation as it stands within its range. Those for wet fins rest on few coils and extrapolate
// badly, so beyond the range the dry j and f of `choice` are multiplied by the ratio of wet to dry at the
// nearest point inside. The ratio in j fades with the distance, and f is never below the dry one.
SurfaceCorrelation carried_beyond_range(const SurfaceCorrelation& wet, const AirSideChoice& choice,
                                        const Symbols& rated) {
  // The dry correlation that suits the rated coil need not suit the wet correlation's coils.
  const NearestInRange start = nearest_in_range(wet, rated);
  const auto dry_in_range = [&](const SurfaceCorrelation& own, AirSideFactor factor) {
    const SurfaceCorrelation* usual =
        start.same_surface ? nullptr
                           : default_correlation(start.symbols.surface, start.symbols.point, factor);
    return usual != nullptr ? *usual : own;
  };
  SurfaceCorrelation carried = wet;
  carried.j_includes_efficiency = false;
  carried.j = [wet, dry = choice.heat.value(),
               base = dry_in_range(choice.heat.value(), AirSideFactor::heat_transfer)](const Symbols& x) {
    const NearestInRange nearest = nearest_in_range(wet, x);
    const double effect =
        common_j(wet, nearest.symbols).value_or(NAN) / common_j(base, nearest.symbols).value_or(NAN);
    return common_j(dry, x).value_or(0) *
           (std::isnan(effect) ? 1 : std::pow(effect, std::exp(-nearest.distance)));
  };
  carried.f_fanning = [wet, dry = choice.friction.value(),
                       base =
                           dry_in_range(choice.friction.value(), AirSideFactor::friction)](const Symbols& x) {
    const Symbols nearest = nearest_in_range(wet, x).symbols;
    const double effect = common_f(wet, nearest).value_or(NAN) / common_f(base, nearest).value_or(NAN);
    return common_f(dry, x).value_or(0) * std::fmax(effect, 1);
  };
  return carried;
}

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
  // A published wet correlation must not displace the user's own dry one.
  if (!choice.wet_is_settled && !rated.air_side.heat) {
    const SurfaceCorrelation* wet =
        default_correlation(surface, point, AirSideFactor::heat_transfer, Wetness::wet);
    if (wet != nullptr) {
      choice.wet = carried_beyond_range(*wet, choice, Symbols(surface, point));
      choice.wet_is_carried_on = true;
    }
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
