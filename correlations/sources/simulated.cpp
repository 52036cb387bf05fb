#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <span>
#include <utility>

#include "base/diagnostic/error.hpp"
#include "correlations/catalogue.hpp"
#include "correlations/sources/sources.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow {
namespace {

// A run is one point. Within this share of its Re, the error of the borrowed trend is about 1 %.
constexpr double run_re_band = 0.1;
// Air's Prandtl number stays within this share of any run's, whatever its temperature and humidity.
constexpr double run_prandtl_band = 0.1;
// In Re, between two runs of a curve: a doubling, with room for rounding.
constexpr double widest_step = 2.002;

// A periodic run serves a coil of any depth, less its entrance.
bool serves_any_tube_depth(const SimulatedPoint& run) {
  return run.surface.periodic && run.surface.tube_shape == mesh::TubeShape::flat;
}

// Each dimension that the air sees is held at its value.
std::vector<RangeLimit> limits_of_surface(const SimulatedPoint& run, const mesh::SurfaceDimensions& surface) {
  std::vector<RangeLimit> limits;
  const double rows = surface.rows;
  if (!run.surface.periodic)
    limits.push_back({"rows", &Symbols::n, rows, rows, Shown::number, RangeLimit::Kind::rows});
  for (const mesh::Parameter& parameter : mesh::parameters_of(surface)) {
    const std::optional<double> held = parameter.effective(surface);
    const bool is_free = serves_any_tube_depth(run) &&
                         (parameter.key == "tube_depth" || parameter.key == "longitudinal_pitch");
    if (!held || !parameter.seen_by_air || is_free) continue;
    const auto value = [parameter](const Symbols& x) { return parameter.effective(x.surface).value_or(NAN); };
    limits.push_back({parameter.column(), value, *held, *held});
  }
  return limits;
}

// The simulated value, carried to other flows by the trend of the published correlation that suits best,
// or without one by that of a laminar boundary layer.
Formula through_point(double value, const Symbols& run, AirSideFactor factor) {
  const SurfaceCorrelation* trend = default_correlation(run.surface, run.point, factor);
  if (trend == nullptr) return [=, re = run.re](const Symbols& x) { return value * std::sqrt(re / x.re); };
  const double scale = value / common_factor(*trend, run, factor).value_or(0);
  return [=](const Symbols& x) { return scale * common_factor(*trend, x, factor).value_or(0); };
}

SurfaceCorrelation law_of_run(const SimulatedPoint& run, const std::string& name,
                              const mesh::SurfaceDimensions& surface) {
  const Symbols at(surface, run.flow);
  SurfaceCorrelation law{.name = name,
                         .source = Diagnostic{"source_is_run"_code, {{"re", at.re}}},
                         .definitions = "those of finflow's results; f from dp_total",
                         .fins = surface.type,
                         .tubes = surface.tube_shape,
                         .layout = std::nullopt,
                         .j = through_point(run.j, at, AirSideFactor::heat_transfer),
                         .f_fanning = through_point(run.f_fanning, at, AirSideFactor::friction),
                         .limits = limits_of_surface(run, at.surface),
                         .doubts = run.doubts};
  if (run.surface.periodic) law.caution = "source_run_periodic"_code;
  if (run.unsteady) law.caution = "source_run_unsteady"_code;
  law.limits.push_back({"re", &Symbols::re, at.re * (1 - run_re_band), at.re * (1 + run_re_band),
                        Shown::number, RangeLimit::Kind::flow});
  law.limits.push_back(
      prandtl_limit(run.flow.prandtl * (1 - run_prandtl_band), run.flow.prandtl * (1 + run_prandtl_band)));
  std::erase_if(law.doubts.warnings,
                [](const Diagnostic& warning) { return is_moot_in_rating(warning.code); });
  state_uncertainty(law, {run.error_basis}, &surface, {at.re});
  return law;
}

struct CurveKnot {
  double re = 0;
  double j = 0;
  double f_fanning = 0;
  SurfaceCorrelation law;  // of this run alone
};

// The two knots on either side of this Re, or the one at the end that it lies beyond.
std::span<const CurveKnot> knots_around(const std::vector<CurveKnot>& knots, double re) {
  const auto above = std::ranges::upper_bound(knots, re, {}, &CurveKnot::re);
  return {above == knots.begin() ? above : above - 1, above == knots.end() ? above : above + 1};
}

Formula interpolated(const std::shared_ptr<const std::vector<CurveKnot>>& knots, double CurveKnot::*simulated,
                     Formula SurfaceCorrelation::*beyond) {
  return [=](const Symbols& x) {
    const std::span<const CurveKnot> around = knots_around(*knots, x.re);
    if (around.size() == 1) return (around[0].law.*beyond)(x);
    const double share = std::log(x.re / around[0].re) / std::log(around[1].re / around[0].re);
    return std::exp(std::lerp(std::log(around[0].*simulated), std::log(around[1].*simulated), share));
  };
}

Diagnostics doubts_around(std::span<const CurveKnot> around) {
  Diagnostics doubts;
  if (around.back().re > widest_step * around.front().re)
    doubts.push_back({"gap_in_curve"_code, {{"from", around.front().re}, {"to", around.back().re}}});
  for (const CurveKnot& knot : around) {
    add_new(doubts, knot.law.doubts.warnings);
    if (knot.law.caution) add_new(doubts, {*knot.law.caution});
  }
  return doubts;
}

// `knots` are by rising Re.
SurfaceCorrelation law_of_curve(const std::vector<CurveKnot>& knots, const mesh::SurfaceDimensions& surface) {
  const auto shared = std::make_shared<const std::vector<CurveKnot>>(knots);
  SurfaceCorrelation law = knots.front().law;
  law.source = Diagnostic{"source_is_curve"_code,
                          {{"runs", knots.size()}, {"from", knots.front().re}, {"to", knots.back().re}}};
  law.caution.reset();
  law.j = interpolated(shared, &CurveKnot::j, &SurfaceCorrelation::j);
  law.f_fanning = interpolated(shared, &CurveKnot::f_fanning, &SurfaceCorrelation::f_fanning);
  law.assumptions = [shared](const Symbols& x) { return doubts_around(knots_around(*shared, x.re)); };
  std::ranges::find_if(law.limits, &RangeLimit::is_of_flow)->high = knots.back().re * (1 + run_re_band);
  law.doubts = {};
  for (const auto error : {&SourceDoubts::j_error, &SourceDoubts::f_error}) {
    const auto error_of = [&](const CurveKnot& knot) { return knot.law.doubts.*error; };
    if (std::ranges::all_of(knots, [&](const CurveKnot& knot) { return error_of(knot).has_value(); }))
      law.doubts.*error = error_of(*std::ranges::max_element(knots, {}, error_of));
  }
  const bool has_errors = law.doubts.j_error || law.doubts.f_error;
  state_uncertainty(law, {has_errors ? "by_largest_error_bar"_code : "curve_without_error_bars"_code},
                    &surface, {knots.front().re, knots.back().re});
  return law;
}

// The nearest of these Re on either side; 0 and infinity where there is none.
std::pair<double, double> neighbours_of(const std::vector<double>& simulated, double re) {
  double below = 0;
  double above = INFINITY;
  for (const double one : simulated) {
    if (one <= re) below = std::max(below, one);
    if (one > re) above = std::min(above, one);
  }
  return {below, above};
}

// The two that lie close on either side, or else the nearest.
std::vector<SimulatedPoint> runs_around(const std::vector<SimulatedPoint>& runs, double re) {
  std::vector<double> simulated;
  simulated.reserve(runs.size());
  for (const SimulatedPoint& run : runs) simulated.push_back(run.flow.re);
  const auto [below, above] = neighbours_of(simulated, re);
  const auto run_at = [&](double at) { return runs[std::ranges::find(simulated, at) - simulated.begin()]; };
  if (above <= widest_step * below) return {run_at(below), run_at(above)};
  return {run_at(below / re > re / above ? below : above)};
}

}  // namespace

void require_usable(const SimulatedPoint& run, const std::string& name,
                    const mesh::SurfaceDimensions& surface, const Place& place) {
  const mesh::SurfaceDimensions wanted = Symbols(surface, run.flow).surface;
  mesh::SurfaceDimensions simulated = run.surface;
  if (std::exchange(simulated.periodic, false)) simulated.rows = wanted.rows;
  if (serves_any_tube_depth(run)) simulated.tube_depth = wanted.tube_depth;
  if (const auto difference = mesh::first_difference(simulated, wanted)) {
    throw InputError(place, "run_of_another_surface"_code,
                     {{"file", name},
                      {"parameter", difference->key},
                      {"there", difference->first},
                      {"here", difference->second}});
  }
  if (!(run.j > 0 && run.f_fanning > 0)) throw InputError(place, "run_without_usable_factors"_code);
}

SurfaceCorrelation simulated_air_side(std::vector<SimulatedPoint> runs, const std::string& name,
                                      const mesh::SurfaceDimensions& surface) {
  std::optional<RunTemperatures> temperatures = runs.back().temperatures;
  if (runs.size() == 1) return following_temperatures(law_of_run(runs.front(), name, surface), temperatures);
  if (temperatures) temperatures->outlet.reset();  // it changes along the curve
  std::ranges::sort(runs, {}, [](const SimulatedPoint& run) { return run.flow.re; });
  std::vector<CurveKnot> knots;
  knots.reserve(runs.size());
  for (const SimulatedPoint& run : runs)
    knots.push_back({run.flow.re, run.j, run.f_fanning, law_of_run(run, name, surface)});
  return following_temperatures(law_of_curve(knots, surface), temperatures);
}

std::optional<double> next_reynolds(const std::vector<double>& simulated, double re,
                                    const std::vector<double>& wanted) {
  constexpr double reach = 1 + 0.9 * run_re_band;  // Re still moves a little with the result
  const auto [below, above] = neighbours_of(simulated, re);
  if (above <= widest_step * below || re <= reach * below || above <= reach * re) return std::nullopt;
  const double last = neighbours_of(wanted, INFINITY).first;
  return re <= 2 * below ? std::clamp(last, re, 2 * below) : re;
}

SurfaceCorrelation nearest_runs_air_side(const std::vector<SimulatedPoint>& runs, double re,
                                         const std::string& name, const mesh::SurfaceDimensions& surface) {
  std::map<int, std::vector<SimulatedPoint>> by_rows;
  for (const SimulatedPoint& run : runs) by_rows[run.surface.rows].push_back(run);
  const auto laws = std::make_shared<std::map<int, SurfaceCorrelation>>();
  for (const auto& [rows, own] : by_rows) {
    mesh::SurfaceDimensions simulated = surface;
    simulated.rows = rows;
    laws->emplace(rows, simulated_air_side(runs_around(own, re), name, simulated));
  }
  const auto nearest = [laws](int rows) {
    return &std::ranges::min_element(*laws, {}, [rows](const auto& entry) {
              return std::abs(entry.first - rows);
            })->second;
  };
  SurfaceCorrelation law = *nearest(surface.rows);
  law.j = [nearest](const Symbols& x) { return nearest(x.surface.rows)->j(x); };
  law.f_fanning = [nearest](const Symbols& x) { return nearest(x.surface.rows)->f_fanning(x); };
  return law;
}

SurfaceCorrelation guessed_air_side(const Symbols& x, AirSideFactor factor) {
  if (const SurfaceCorrelation* usual = default_correlation(x.surface, x.point, factor)) return *usual;
  const auto j = [](const Symbols& at) { return 0.15 * std::pow(at.re_on(at.dh), -0.4); };
  return {.name = "guess", .layout = std::nullopt, .j = j, .f_fanning = [j](const Symbols& at) {
            return 3 * j(at);
          }};
}

}  // namespace finflow
