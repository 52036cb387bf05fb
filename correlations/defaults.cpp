// The default air side: one j and one f for each kind of surface, with no step anywhere. Inside the range of
// the first correlation of the catalogue they are its own. Outside, they fade into those of the next.
#include <algorithm>
#include <cmath>
#include <utility>

#include "correlations/catalogue.hpp"
#include "correlations/nearest.hpp"
#include "mesh/surface/plain_twin.hpp"

namespace finflow {
namespace {

// How far out of range. A law fades out over a distance of 1, which is a factor of two in Re or in a
// dimension. The bounds on its j and f are left out.
double fading_distance(const SurfaceCorrelation& law, const Symbols& x) {
  constexpr double other_kind = 10;
  constexpr double weak = 1.0 / 3;  // more rows, and the thickness of the fins, hardly change j and f
  double distance = other_kind * static_cast<double>(mismatches(law, x.surface).size());
  const Symbols shallow = with_at_most_tested_rows(law, x);
  for (const RangeLimit& limit : law.limits) {
    if (limit.kind == RangeLimit::Kind::bound) continue;
    const bool of_rows = limit.kind == RangeLimit::Kind::rows;
    const double factor = limit.factor_into_range(limit.value(of_rows ? x : shallow));
    const bool is_deeper = of_rows && factor < 1;
    double weight = is_deeper || limit.parameter == "fin_thickness" ? weak : 1;
    if (is_deeper && limit.high == 1) weight = other_kind;  // a lone tube is no bank
    distance += weight * std::abs(std::log2(factor));
  }
  return distance;
}

// What those bounds add to it, at the nearest dimensions and flow that were tested.
double distance_below_bounds(const SurfaceCorrelation& law, const Symbols& tested) {
  const Symbols at = with_tested_flow(law, with_at_most_tested_rows(law, tested));
  double distance = 0;
  for (const RangeLimit& limit : law.limits) {
    if (limit.kind == RangeLimit::Kind::bound)
      distance += std::abs(std::log2(limit.factor_into_range(limit.value(at))));
  }
  return distance;
}

// A deeper coil gets the factor of the deepest one tested, and beyond the tested flows the factor goes on as
// a power of Re. NaN if there is none.
double continued_factor(const SurfaceCorrelation& law, const Symbols& x, AirSideFactor factor) {
  Symbols tested = with_tested_flow(law, with_at_most_tested_rows(law, x));
  const double edge_re = tested.re;
  const double edge = common_factor(law, tested, factor).value_or(NAN);
  if (edge_re == x.re) return edge;
  const double inwards = edge_re > x.re ? 1.05 : 1 / 1.05;
  tested.point.re *= inwards;
  const double inside = common_factor(law, {tested.surface, tested.point}, factor).value_or(NAN);
  // Between fully developed laminar flow and fully rough flow.
  const double exponent = std::clamp(std::log(inside / edge) / std::log(inwards), -1.0, 0.0);
  return edge * std::pow(x.re / edge_re, exponent);
}

// The law whose trend with the dimensions can be trusted beyond its data, as that of a product of powers can.
const SurfaceCorrelation& trend_for(const SurfaceCorrelation& law, AirSideFactor factor) {
  if (law.fins == "plain" && law.tubes == mesh::TubeShape::round) return *find_published("gray-webb-1986");
  if (law.fins != "louver") return law;
  return *find_published(factor == AirSideFactor::friction ? "park-jacobi-2009" : "chang-wang-1997");
}

// A law that was tested with one size of slit or wave knows no trend with it, whatever its exponents say. So
// it is evaluated at just that size.
Symbols with_lone_features(const SurfaceCorrelation& law, const Symbols& tested) {
  if (!is_formed_plate(law.fins, law.tubes)) return tested;
  mesh::SurfaceDimensions surface = tested.surface;
  for (const RangeLimit& limit : law.limits) {
    if (limit.low == limit.high && surface.parameters.contains(limit.parameter))
      surface.parameters[limit.parameter] = limit.low;
  }
  return surface.parameters == tested.surface.parameters ? tested : Symbols(surface, tested.point);
}

// Formulas run away as tubes or annular fins vanish, though the flow then hardly changes. So at the same mass
// velocity, thinner tubes than the tested ones get the j and f of those, and lower fins the j of the lowest.
Symbols without_vanishing_parts(const Symbols& x, AirSideFactor factor) {
  constexpr double widest_pitch = 3.1;    // in collar diameters
  constexpr double smallest_disc = 1.14;  // likewise; Zukauskas's law there is within 10 % of his bare banks
  // Louvers were tested on thinner tubes, and follow plain fins beyond those.
  const bool has_thin_tubes = x.surface.tube_shape == mesh::TubeShape::round &&
                              !x.surface.find("fin_diameter") && x.surface.type != "louver" &&
                              x.pt > widest_pitch * x.dc;
  const bool has_low_fins =
      factor == AirSideFactor::heat_transfer && x["fin_diameter"] < smallest_disc * x.dc;
  if (!has_thin_tubes && !has_low_fins) return x;
  mesh::SurfaceDimensions surface = x.surface;
  AirSidePoint point = x.point;
  if (has_low_fins) {
    surface.parameters["fin_diameter"] = smallest_disc * x.dc;
  } else {
    surface.collar_diameter = x.pt / widest_pitch;
    surface.tube_diameter += surface.collar_diameter - x.dc;
    point.re = x.re_on(surface.collar_diameter);
  }
  return {surface, point};
}

// The laws of serrated fins are for staggered banks and deep cuts. This is their share beside solid fins.
double serrated_share(const Symbols& x) {
  if (x.surface.type != "serrated") return 1;
  if (x.surface.layout == mesh::TubeLayout::in_line && x.n > 1) return 0;
  return std::min(cut_share(x) / least_tested_cut, 1.0);
}

// Where the laws are evaluated.
Symbols stand_in_for(const Symbols& given, AirSideFactor factor) {
  Symbols x = without_vanishing_parts(given, factor);
  if (x.surface.type != "serrated") return x;
  x.surface.parameters["segment_height"] *=
      std::clamp(cut_share(x), least_tested_cut, most_tested_cut) / cut_share(x);
  return {x.surface, x.point};
}

// NOLINTBEGIN(misc-no-recursion): formed fins ask for plain ones, which ask for no other.

struct Candidate {
  const SurfaceCorrelation* law;
  Symbols tested;  // with the nearest dimensions that it was tested with
  double distance;
};

// The law's factor at the tested dimensions, carried to those of `x`.
double carried_factor(const Candidate& candidate, const Symbols& x, AirSideFactor factor) {
  const auto& [law, tested, distance] = candidate;
  const double share = feature_share(tested, x);
  if (distance == 0 && tested.surface.parameters == x.surface.parameters)
    return common_factor(*law, x, factor).value_or(NAN);
  if (is_formed_plate(law->fins, law->tubes)) {
    const double gain = continued_factor(*law, tested, factor) / plain_fin_factor(tested, factor);
    return plain_fin_factor(x, factor) * std::pow(gain, share);
  }
  const SurfaceCorrelation& trend = trend_for(*law, factor);
  double value = continued_factor(trend, with_features_of(tested, x), factor);
  if (&trend != law)
    value *= continued_factor(*law, tested, factor) / continued_factor(trend, tested, factor);
  return share < 1 ? std::pow(plain_fin_factor(x, factor), 1 - share) * std::pow(value, share) : value;
}

// Those of the best standing that have a share in this factor, in order of preference. Each is nearer than
// the one before it, by less than 1.
std::vector<Candidate> candidates_for(const Symbols& x, AirSideFactor factor) {
  std::vector<Candidate> found;
  double nearest = HUGE_VAL;
  for (const Standing standing : {Standing::sound, Standing::doubtful}) {
    for (const SurfaceCorrelation& law : published_correlations()) {
      if (nearest == 0 || law.standing != standing || law.wetness != Wetness::dry ||
          !applies_to(law, x.surface))
        continue;
      if (!(factor == AirSideFactor::friction ? law.f_fanning : law.j) ||
          missing_dimension(law, x) != nullptr)
        continue;
      double distance = fading_distance(law, x);
      if (distance >= nearest) continue;
      const Symbols tested = with_lone_features(law, with_tested_dimensions(law, x));
      distance += distance_below_bounds(law, tested);
      if (distance >= nearest) continue;
      if (distance <= nearest - 1) found.clear();
      found.push_back({&law, tested, distance});
      nearest = distance;
    }
    if (!found.empty()) break;
  }
  return found;
}

// Formed plates do no less than plain ones, and nothing loses less than laminar channels.
double least_factor(const Symbols& x, AirSideFactor factor) {
  const double laminar = factor == AirSideFactor::friction ? x.laminar_friction() : 0;
  return is_formed_plate(x.surface.type, x.surface.tube_shape)
             ? std::max(laminar, plain_fin_factor(x, factor))
             : laminar;
}

// Each law takes over from those before it as it comes nearer than they are.
double default_factor(const Symbols& given, AirSideFactor factor) {
  const Symbols x = stand_in_for(given, factor);
  double value = NAN;
  double nearest = HUGE_VAL;
  for (const Candidate& candidate : candidates_for(x, factor)) {
    const double own = carried_factor(candidate, x, factor);
    if (std::isnan(own)) continue;
    value =
        std::isnan(value) ? own : value * std::pow(own / value, std::min(nearest - candidate.distance, 1.0));
    nearest = candidate.distance;
  }
  if (const double share = serrated_share(given); share < 1)
    value = std::pow(value, share) * std::pow(plain_fin_factor(given, factor), 1 - share);
  return std::isnan(value) ? value : std::max(value, least_factor(given, factor));
}

// Empty while the default is near to the correlation whose name it bears.
Diagnostics departure_from(const SurfaceCorrelation& law, const Symbols& x, AirSideFactor factor) {
  constexpr double worth_telling = 0.05;
  const std::optional<double> own = common_factor(law, x, factor);
  if (!own) return {};
  const double value = default_factor(x, factor);
  if (!(std::abs(value / *own - 1) > worth_telling)) return {};
  const Diagnostic reason{value == x.laminar_friction()      ? "held_at_laminar_friction"_code
                          : value == least_factor(x, factor) ? "held_at_plain_fins"_code
                          : serrated_share(x) < 1            ? "tends_to_solid_fins"_code
                          : feature_share(with_tested_dimensions(law, x), x) < 1 ? "tends_to_plain_fins"_code
                          : range_excess(law, x) == 0 ? "blended_with_neighbour"_code
                                                      : "continued_beyond_range"_code};
  return {Diagnostic{"default_departs_from_correlation"_code,
                     {{"factor", factor == AirSideFactor::friction ? "f" : "j"},
                      {"ratio", value / *own},
                      {"reason", reason}}}};
}

// The name, source and range of `law`, with the default's j and f.
SurfaceCorrelation as_default(const SurfaceCorrelation& law) {
  SurfaceCorrelation blend = law;
  if (law.j) blend.j = [](const Symbols& x) { return default_factor(x, AirSideFactor::heat_transfer); };
  if (law.f_fanning)
    blend.f_fanning = [](const Symbols& x) { return default_factor(x, AirSideFactor::friction); };
  blend.j_includes_efficiency = false;
  // A value that its correlation does not bear out is not in that correlation's range.
  constexpr double most_departure = 1.25;
  for (const auto& [name, factor] : {std::pair{"j/published_j", AirSideFactor::heat_transfer},
                                     {"f/published_f", AirSideFactor::friction}}) {
    const auto departure = [&law, which = factor](const Symbols& x) {
      const std::optional<double> own =
          range_excess(law, x) == 0 ? common_factor(law, x, which) : std::nullopt;
      return own ? default_factor(x, which) / *own : 1;
    };
    blend.limits.push_back(
        {name, departure, 1 / most_departure, most_departure, Shown::number, RangeLimit::Kind::bound});
  }
  blend.assumptions = [&law](const Symbols& x) {
    Diagnostics assumed = law.assumptions ? law.assumptions(x) : Diagnostics();
    for (const AirSideFactor factor : {AirSideFactor::heat_transfer, AirSideFactor::friction})
      add_new(assumed, departure_from(law, x, factor));
    return assumed;
  };
  return blend;
}

}  // namespace

double plain_fin_factor(const Symbols& x, AirSideFactor factor) {
  return default_factor({mesh::plain_twin(x.surface), x.point}, factor);
}

// NOLINTEND(misc-no-recursion)

const SurfaceCorrelation* default_correlation(const mesh::SurfaceDimensions& surface,
                                              const AirSidePoint& point, AirSideFactor factor) {
  static const std::vector<SurfaceCorrelation> blends = [] {
    std::vector<SurfaceCorrelation> list;
    for (const SurfaceCorrelation& law : published_correlations()) list.push_back(as_default(law));
    return list;
  }();
  const std::vector<Candidate> candidates = candidates_for(stand_in_for({surface, point}, factor), factor);
  if (candidates.empty()) return nullptr;
  return &blends[candidates.back().law - published_correlations().data()];
}

}  // namespace finflow
