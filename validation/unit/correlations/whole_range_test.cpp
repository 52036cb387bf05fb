// Every correlation, and every default, at seeded random points throughout its range.
#include <fmt/format.h>

#include <cstdlib>

#include "correlations/catalogue.hpp"
#include "mesh/surface/areas.hpp"
#include "validation/suite/range_sampler.hpp"
#include "validation/support/test.hpp"

namespace finflow::test {
namespace {

using mesh::SurfaceDimensions;

std::string described(const Symbols& x) {
  std::string text = fmt::format("Re {:.0f}, rows {}", x.re, x.n);
  for (const mesh::Parameter& parameter : mesh::parameters_of(x.surface))
    if (const auto value = parameter.stored(x.surface))
      text += fmt::format(", {} {:.4g}", parameter.key, *value);
  return text;
}

// `fault_at` gives what is wrong at a point, or nothing. Each law reports its first fault, and the count.
// $FINFLOW_MORE_POINTS multiplies the points.
void expect_no_fault(int points, bool (*wanted)(const SurfaceCorrelation&),
                     std::string (*fault_at)(const SurfaceCorrelation&, const Symbols&)) {
  if (const char* more = std::getenv("FINFLOW_MORE_POINTS")) points *= std::stoi(more);
  for (const SurfaceCorrelation& law : published_correlations()) {
    if (!wanted(law)) continue;
    validation::RangeSampler sampler(law);
    std::vector<std::string> faults;
    for (int point = 0; point < points; ++point) {
      const Symbols x = sampler.next();
      if (const std::string fault = fault_at(law, x); !fault.empty())
        faults.push_back(fault + " at " + described(x));
    }
    if (!faults.empty())
      ADD_FAILURE() << law.name << ", " << faults.size() << " of " << points << ": " << faults.front();
  }
}

bool any_law(const SurfaceCorrelation&) { return true; }
bool sound_law(const SurfaceCorrelation& law) { return law.standing == Standing::sound; }
bool sound_dry_law(const SurfaceCorrelation& law) { return sound_law(law) && law.wetness == Wetness::dry; }
bool law_of_features(const SurfaceCorrelation& law) {
  return law.standing != Standing::implausible && law.fins != "plain" && law.fins != "annular" &&
         law.fins != "serrated";
}

Symbols at_re(const Symbols& x, double re) { return {x.surface, {.re = re, .prandtl = x.point.prandtl}}; }

Symbols with_rows(const Symbols& x, int rows) {
  SurfaceDimensions surface = x.surface;
  surface.rows = rows;
  return {surface, x.point};
}

std::optional<Symbols> scaled(const Symbols& x, const mesh::Parameter& parameter, double factor) {
  SurfaceDimensions surface = x.surface;
  const std::optional<double> value = parameter.stored(surface);
  if (!value || parameter.need == mesh::Parameter::Need::derived) return std::nullopt;
  parameter.set(surface, *value * factor);
  mesh::update_derived(surface);
  if (mesh::find_fault(surface)) return std::nullopt;
  return Symbols(surface, x.point);
}

// For a fluid of unit density and viscosity.
double pressure_drop(const Symbols& x, double f) {
  const mesh::SurfaceAreas areas = mesh::surface_areas(x.surface);
  return f * areas.total / areas.minimum_flow * std::pow(x.re / x.reference_length, 2) / 2;
}

// Of Poiseuille's flow between the fins alone. Air can pass annular fins by, so they have no such bound.
double laminar_pressure_drop(const Symbols& x) {
  if (x.surface.find("fin_diameter")) return 0;
  const double speed =
      x.re / x.reference_length * (x.surface.tube_shape == mesh::TubeShape::flat ? 1 : x.sigma * x.fp / x.s);
  return 12 * speed * x.depth / (x.s * x.s);
}

struct Factors {
  double j, f;  // 1 where there is none
  [[nodiscard]] double step_to(const Factors& other) const {
    return std::max(std::abs(std::log(other.j / j)), std::abs(std::log(other.f / f)));
  }
};

Factors own_factors(const SurfaceCorrelation& law, const Symbols& x) {
  return {common_j(law, x).value_or(1), common_f(law, x).value_or(1)};
}

Factors default_factors(const SurfaceCorrelation& law, const Symbols& x) {
  const auto* heat = default_correlation(x.surface, x.point, AirSideFactor::heat_transfer);
  const auto* friction = default_correlation(x.surface, x.point, AirSideFactor::friction);
  if (law.wetness == Wetness::wet) return own_factors(with_wet_effect(*heat, *friction, x), x);
  return {common_j(*heat, x).value(), common_f(*friction, x).value()};
}

// Halves an interval towards its greater change. What is left in the end is a jump.
template <typename At>
bool jumps_between(double low, double high, const At& at) {
  Factors lower = at(low);
  Factors upper = at(high);
  for (int halving = 0; halving < 20; ++halving) {
    if (lower.step_to(upper) < 0.005) return false;
    const double middle = std::sqrt(low * high);
    const Factors there = at(middle);
    const bool in_lower_half = lower.step_to(there) > there.step_to(upper);
    (in_lower_half ? high : low) = middle;
    (in_lower_half ? upper : lower) = there;
  }
  return true;
}

TEST(WholeRange, EveryCorrelationGivesPhysicalValues) {
  expect_no_fault(100, any_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    constexpr double step = 1.0001;
    const Prediction at = predict(law, x.surface, x.point);
    const Factors faster = own_factors(law, at_re(x, x.re * step));
    if (!at.in_range) return "a formula has no value";
    if (at.j && ((*at.j < 1e-3 && law.standing != Standing::implausible) || *at.j > 0.3))
      return fmt::format("j is {}", *at.j);
    // Park and Jacobi's h has a dip at low Re, where the air stops following the louvers.
    if (at.j && faster.j * step < *at.j && law.name != "park-jacobi-2009") return "h falls with the flow";
    if (!at.f_fanning) return "";
    if (*at.f_fanning < 5e-3 || *at.f_fanning > 5) return fmt::format("f is {}", *at.f_fanning);
    if (faster.f * step * step < *at.f_fanning) return "dp falls with the flow";
    const double share = pressure_drop(x, *at.f_fanning) / laminar_pressure_drop(x);
    return share < 1 && sound_law(law) ? fmt::format("dp is {:.2f} of that of laminar channels", share) : "";
  });
}

TEST(WholeRange, WhateverMovesACorrelationLeavesItsRange) {
  expect_no_fault(10, any_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    const auto unbounded = [&](const std::optional<Symbols>& far) {
      return far && range_excess(law, *far) == 0 && own_factors(law, x).step_to(own_factors(law, *far)) > 0.1;
    };
    for (const double factor : {1 / 40.0, 40.0}) {
      for (const mesh::Parameter& parameter : mesh::parameters_of(x.surface))
        if (parameter.form == mesh::Parameter::Form::measure && unbounded(scaled(x, parameter, factor)))
          return "no range of " + parameter.key;
      if (unbounded(at_re(x, x.re * std::pow(factor, 3)))) return "no range of Re";
      if (unbounded(Symbols(x.surface, {.re = x.re, .prandtl = 0.7 * factor}))) return "no range of Pr";
    }
    return unbounded(with_rows(x, 40)) ? "no range of rows" : "";
  });
}

TEST(WholeRange, NoCorrelationJumpsBetweenItsBranches) {
  expect_no_fault(3, any_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    const RangeLimit& flow = *std::ranges::find_if(law.limits, &RangeLimit::is_of_flow);
    const double per_value = x.re / flow.value(x);
    for (double re = flow.low * per_value; re < flow.high * per_value; re *= 1.1) {
      if (jumps_between(re, 1.1 * re, [&](double at) { return own_factors(law, at_re(x, at)); }))
        return fmt::format("a jump above Re {:.0f}", re);
    }
    return "";
  });
}

// The walks below begin inside a range, and go far beyond it.
TEST(Defaults, LoseMoreAsTheAirSpeedsUpAndMoreThanLaminarChannels) {
  expect_no_fault(6, sound_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    double before = 0;
    for (double re = 20; re < 1e5; re *= 1.15) {
      const Symbols at = at_re(x, re);
      const double loss = pressure_drop(at, default_factors(law, at).f);
      if (loss <= before) return fmt::format("dp falls towards Re {:.0f}", re);
      if (loss < laminar_pressure_drop(at) * (1 - 1e-9)) return fmt::format("dp is too low at Re {:.0f}", re);
      before = loss;
    }
    return "";
  });
}

TEST(Defaults, LoseMoreAsRowsAreAdded) {
  expect_no_fault(20, sound_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    double before = 0;
    for (int rows = 1; rows <= 14; ++rows) {
      const Symbols at = with_rows(x, rows);
      if (mesh::find_fault(at.surface)) break;
      const double loss = pressure_drop(at, default_factors(law, at).f);
      if (loss <= before) return fmt::format("dp falls by {:.2f} towards {} rows", loss / before, rows);
      before = loss;
    }
    return "";
  });
}

TEST(Defaults, DoNotJumpWithTheFlowOrAnyDimension) {
  expect_no_fault(1, sound_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    for (double re = 100; re < 5e4; re *= 1.25) {
      if (jumps_between(re, 1.25 * re, [&](double at) { return default_factors(law, at_re(x, at)); }))
        return fmt::format("a jump above Re {:.0f}", re);
    }
    for (const mesh::Parameter& parameter : mesh::parameters_of(x.surface)) {
      const auto at = [&](double factor) {
        return default_factors(law, scaled(x, parameter, factor).value());
      };
      for (double factor = 0.7; factor < 1.4 && parameter.is_dimension(); factor *= 1.1) {
        if (scaled(x, parameter, factor) && scaled(x, parameter, 1.1 * factor) &&
            jumps_between(factor, 1.1 * factor, at))
          return fmt::format("a jump above {:.2f} times the {}", factor, parameter.key);
      }
    }
    return "";
  });
}

// A steep ramp is a step to whoever sizes a coil. Nothing in a coil is more sensitive than laminar friction,
// which goes as the cube of the gap. That is the fourth power of the fin pitch where the fins take up a
// quarter of it.
TEST(Defaults, ChangeNoFasterThanLaminarFrictionWithAnyDimension) {
  expect_no_fault(1, sound_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    constexpr double step = 1.1;
    for (const mesh::Parameter& parameter : mesh::parameters_of(x.surface)) {
      std::optional<Factors> before;
      for (double factor = 0.25; factor < 4 && parameter.is_dimension(); factor *= step) {
        const std::optional<Symbols> at = scaled(x, parameter, factor);
        // A gap that closes is no smooth function of the dimensions round it.
        const bool is_open = at && at->t < at->fp / 4 && at->sigma > 0.3 && at->area_ratio > 2.5;
        const std::optional<Factors> now = is_open ? std::optional(default_factors(law, *at)) : std::nullopt;
        if (now && before && before->step_to(*now) > 4 * std::log(step))
          return fmt::format("j changes by {:.3f} and f by {:.3f} towards {:.2f} times the {}",
                             now->j / before->j, now->f / before->f, factor, parameter.key);
        before = now;
      }
    }
    return "";
  });
}

// Wang's slits had one size, so his exponent of -2.48 on their shape says nothing about it.
TEST(Defaults, TakeNoTrendFromALawOfOneSlit) {
  expect_no_fault(4, law_of_features, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    if (law.name != "wang-1999-slit") return "";
    for (const char* key : {"slit_height", "slit_pitch"}) {
      const auto at = [&](double factor) {
        SurfaceDimensions surface = x.surface;
        surface.parameters[key] *= factor;
        return default_factors(law, {surface, x.point});
      };
      if (const double step = at(0.97).step_to(at(1.03)); step > 0.06)
        return fmt::format("6 % of the {} change it by {:.3f}", key, step);
    }
    return "";
  });
}

// At one face velocity, more metal in the way loses no less pressure, and larger fins or features pass no
// less heat. Correlations disagree by about 15 %, so a blend may go back by so much.
TEST(Defaults, GoTheRightWayFarBeyondTheirRanges) {
  expect_no_fault(2, sound_dry_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    for (const std::string key :
         {"collar_diameter", "fin_diameter", "wave_height", "louver_height", "slit_height"}) {
      if (law.tubes != mesh::TubeShape::round || (key != "collar_diameter" && !x.surface.find(key))) continue;
      Factors most{0, 0};  // here of h A and of the pressure drop
      for (double factor = key == "collar_diameter" ? 0.3 : 0.01; factor < 2; factor *= 1.2) {
        SurfaceDimensions surface = x.surface;
        if (key == "collar_diameter") {
          surface.collar_diameter *= factor;
          surface.tube_diameter *= factor;
        } else {
          double& size = surface.parameters[key];
          size = std::lerp(key == "fin_diameter" ? x.dc : 0, size, factor);
        }
        if (mesh::find_fault(surface)) continue;
        const Symbols moved(surface, x.point);
        const Symbols at = at_re(moved, x.re_on(moved.dc) * x.sigma / moved.sigma);
        const Factors found = default_factors(law, at);
        const Factors now{key == "collar_diameter" ? 1 : found.j * at.area_ratio / at.sigma,
                          pressure_drop(at, found.f)};
        if (now.j < 0.85 * most.j || now.f < 0.85 * most.f)
          return fmt::format("h A falls to {:.2f} and dp to {:.2f} towards {:.2f} times the {}",
                             now.j / most.j, now.f / most.f, factor, key);
        most = {std::max(most.j, now.j), std::max(most.f, now.f)};
      }
    }
    return "";
  });
}

TEST(Defaults, TendToPlainFinsAsAFeatureShrinks) {
  expect_no_fault(4, law_of_features, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    const bool is_core = law.tubes == mesh::TubeShape::flat;
    if (is_core && law.wetness == Wetness::wet) return "";  // nobody measured straight fins wet
    const auto plain_at = [&](Symbols at) -> Factors {
      at.surface.type = "plain";
      at.surface.parameters.clear();
      return default_factors(law, {at.surface, at.point});
    };
    for (const auto& [key, factor] : {std::pair{"wave_height", 1e-3},
                                      {"wave_length", 1e3},
                                      {"louver_height", 1e-3},
                                      {"louver_angle", 1e-3},
                                      {"louver_length", 1e-3},
                                      {"slit_height", 1e-3},
                                      {"strip_length", 1e3}}) {
      SurfaceDimensions surface = x.surface;
      if (!surface.find(key)) continue;
      surface.parameters[key] *= factor;
      const Factors plain = plain_at({surface, x.point});
      if (const Factors shrunk = default_factors(law, {surface, x.point}); shrunk.step_to(plain) > 0.02)
        return fmt::format("j is {:.2f} and f {:.2f} of the plain fin's by {}", shrunk.j / plain.j,
                           shrunk.f / plain.f, key);
    }
    return "";
  });
}

TEST(Defaults, OfSerratedFinsTendToThoseOfSolidOnesAsTheCutsShrink) {
  const auto is_serrated = [](const SurfaceCorrelation& law) { return law.fins == "serrated"; };
  expect_no_fault(4, is_serrated, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    const auto with_cuts = [&](double factor) {
      SurfaceDimensions surface = x.surface;
      surface.parameters["segment_height"] = factor * (x["fin_diameter"] - x.dc) / 2;
      return default_factors(law, {surface, x.point});
    };
    for (double factor = 1; factor > 1e-3; factor /= 1.2) {
      if (jumps_between(factor / 1.2, factor, with_cuts))
        return fmt::format("a jump below cuts of {:.3f}", factor);
    }
    SurfaceDimensions solid = x.surface;
    solid.type = "annular";
    solid.parameters = {{"fin_diameter", x["fin_diameter"]}};
    return with_cuts(1e-4).step_to(default_factors(law, {solid, x.point})) > 1e-3 ? "they differ" : "";
  });
}

TEST(Defaults, OfFormedPlatesAreNeverBelowThoseOfPlainOnes) {
  expect_no_fault(6, law_of_features, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    if (law.tubes != mesh::TubeShape::round || law.wetness != Wetness::dry) return "";
    SurfaceDimensions flat = x.surface;
    flat.type = "plain";
    for (const double re : {x.re / 5, x.re, 5 * x.re}) {
      const Factors formed = default_factors(law, at_re(x, re));
      const Factors plain = default_factors(law, at_re({flat, x.point}, re));
      if (formed.j < plain.j || formed.f < plain.f) return fmt::format("it is below them at Re {:.0f}", re);
    }
    return "";
  });
}

TEST(Defaults, AreInRangeWhereASoundCorrelationIsAndBearsThemOut) {
  expect_no_fault(20, sound_dry_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    const SurfaceCorrelation& chosen = *default_correlation(
        x.surface, x.point, law.j ? AirSideFactor::heat_transfer : AirSideFactor::friction);
    const Prediction prediction = predict(chosen, x.surface, x.point);
    const double departure = own_factors(chosen, x).step_to(own_factors(*find_published(chosen.name), x));
    if (prediction.in_range != (departure < std::log(1.25)))
      return fmt::format("{} departs by {:.2f}, and in_range is {}", chosen.name, departure,
                         prediction.in_range);
    return departure > 0.06 && prediction.warnings.empty() ? "a blend is not told" : "";
  });
}

TEST(Defaults, OfWetFinsAreTheMeasuredOnesWithinTheirRange) {
  expect_no_fault(20, sound_law, [](const SurfaceCorrelation& law, const Symbols& x) -> std::string {
    if (law.wetness != Wetness::wet || law.name == "wang-1997-plain-wet-4-rows") return "";
    const double dry_f =
        common_f(*default_correlation(x.surface, x.point, AirSideFactor::friction), x).value();
    const Factors measured{own_factors(law, x).j, std::max(own_factors(law, x).f, dry_f)};
    return default_factors(law, x).step_to(measured) > 1e-9 ? "they differ" : "";
  });
}

}  // namespace
}  // namespace finflow::test
