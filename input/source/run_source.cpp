#include "input/source/run_source.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

#include "input/case/surface_reader.hpp"
#include "input/source/curve_source.hpp"
#include "input/source/source_parts.hpp"
#include "report/run/result_json.hpp"
#include "mesh/surface/parameters.hpp"
#include "correlations/catalogue.hpp"
#include "correlations/property_ratio.hpp"
#include "correlations/evidence.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

// A run is one point. Within this share of its Re, the error of the borrowed trend is about 1 %.
constexpr double run_re_band = 0.1;
// Air's Prandtl number stays within this share of any run's, whatever its temperature and humidity.
constexpr double run_prandtl_band = 0.1;

void require_same_surface(mesh::SurfaceDimensions simulated, const mesh::SurfaceDimensions& surface,
                          const Place& place, SurfaceCorrelation& law) {
  const auto hold = [&](const std::string& column, double value) {
    law.limits.push_back({column, "", formula_of(Expression(column)), value, value});
  };
  // A periodic run serves a coil of any depth, less its entrance.
  const bool any_depth = std::exchange(simulated.periodic, false);
  const bool any_tube_depth = any_depth && surface.tube_shape == mesh::TubeShape::flat;
  if (any_depth) {
    law.caution = "the run is of a streamwise-periodic coil, and leaves out the entrance and the exit";
    simulated.rows = surface.rows;
  } else {
    hold("rows", surface.rows);
  }
  if (any_tube_depth) simulated.tube_depth = surface.tube_depth;
  if (const auto difference = mesh::first_difference(simulated, surface)) {
    throw InputError(place,
                     fmt::format("{} is a run of another surface: its {} is {}, and here it is {}", law.name,
                                 difference->key, difference->first, difference->second),
                     "run this surface, or fit a sweep that covers it");
  }
  for (const mesh::Parameter& parameter : mesh::parameters_of(surface)) {
    const std::optional<double> value = parameter.effective(surface);
    const bool free =
        any_tube_depth && (parameter.key == "tube_depth" || parameter.key == "longitudinal_pitch");
    if (value && parameter.seen_by_air && !free) hold(parameter.column(), *value);
  }
}

// The simulated value, carried to other flows by the trend of the published correlation that suits best,
// or without one by that of a laminar boundary layer.
Formula through_point(double value, const Symbols& run, AirSideFactor factor, const Place& place) {
  const SurfaceCorrelation* trend = default_correlation(run.surface, run.point, factor);
  if (!(value > 0)) {
    throw InputError(place, "the run gives no usable j and f", "run it again");
  }
  if (trend == nullptr) {
    return [=, re = run.re](const Symbols& x) { return value * std::sqrt(re / x.re); };
  }
  const auto published = factor == AirSideFactor::friction ? common_f : common_j;
  const double scale = value / published(*trend, run).value_or(0);
  return [=](const Symbols& x) { return scale * published(*trend, x).value_or(0); };
}

void adopt_run_doubts(const nlohmann::json& result, const mesh::SurfaceDimensions& surface,
                      SurfaceCorrelation& law) {
  law.doubts.warnings = result.value("warnings", std::vector<std::string>());
  if (result.value("outlet_backflow", 0.0) > notable_backflow) warn_once(law, open_wake_warning);
  const auto error_of = [&](const std::string& figure) -> std::optional<double> {
    for (const char* kind : {"_uncertainty", "_statistical_uncertainty", "_amplitude"}) {
      if (const auto found = result.find(figure + kind); found != result.end() && found->is_number())
        return found->get<double>() / result.at(figure).get<double>();
    }
    return std::nullopt;
  };
  law.doubts.j_error = error_of("nu");
  law.doubts.f_error = error_of("f_collar");
  law.uncertainty = "the run had no grid study";
  state_errors(law, result.contains("nu_uncertainty") ? "by the run's grid study"
                    : result.contains("nu_statistical_uncertainty")
                        ? "by the run's time averaging, without the error of its grid"
                        : "by the run's amplitude");
  law.uncertainty += "; " + std::string(validation_finding(surface));
}

SurfaceCorrelation air_side_of_run(const nlohmann::json& result, const mesh::SurfaceDimensions& surface,
                                   const Place& place, SurfaceCorrelation law) {
  if (result.at("format_version").get<int>() > result_format_version) {
    throw InputError(place, law.name + " was written by a newer finflow", "update finflow");
  }
  const std::string status = result.at("status");
  if (status != "converged" && status != "unsteady") {
    throw InputError(place, fmt::format("{} has the status {}, so it holds no result", law.name, status),
                     "finish the run first");
  }
  const Symbols run(surface, {.re = result.at("re"), .prandtl = result.at("case").at("fluid").at("prandtl")});
  require_same_surface(surface_from_json(result.at("case").at("surface")), run.surface, place, law);
  const double with_end_losses =
      result.at("dp_total_pa").get<double>() / result.at("dp_core_pa").get<double>();
  law.source = fmt::format("a finflow run at Re {:.5g}", run.re);
  law.definitions = "those of finflow's results; f from dp_total";
  if (status == "unsteady") law.caution = "the run was unsteady, and its means are used";
  law.j = through_point(result.at("j"), run, AirSideFactor::heat_transfer, place);
  law.f_fanning = through_point(result.at("f_fanning").get<double>() * with_end_losses, run,
                                AirSideFactor::friction, place);
  law.limits.push_back({"re", "", &Symbols::re, run.re * (1 - run_re_band), run.re * (1 + run_re_band)});
  law.limits.push_back({"prandtl", "", [](const Symbols& x) { return x.point.prandtl; },
                        run.point.prandtl * (1 - run_prandtl_band),
                        run.point.prandtl * (1 + run_prandtl_band)});
  adopt_run_doubts(result, surface, law);
  // The rating allows for what this warning is about.
  std::erase_if(law.doubts.warnings,
                [](const std::string& text) { return text.starts_with("constant properties"); });
  return law;
}

// None for a run with constant properties.
std::optional<RunTemperatures> run_temperatures(const nlohmann::json& result) {
  if (!result.at("case").at("numerics").contains("properties")) return std::nullopt;
  const nlohmann::json& flow = result.at("case").at("flow");
  const char* wall = flow.contains("wall_temperature_k") ? "wall_temperature_k" : "tube_side_temperature_k";
  return RunTemperatures{flow.at("inlet_temperature_k"), flow.at(wall),
                         result.at("outlet_temperature_k").get<double>()};
}

}  // namespace

SurfaceCorrelation simulated_air_side(const nlohmann::json& contents, const mesh::SurfaceDimensions& surface,
                                      const Place& place, const SurfaceCorrelation& blank) {
  std::optional<RunTemperatures> temperatures;
  int runs = 0;
  const auto law_of = [&](const nlohmann::json& result) {
    SurfaceCorrelation law = air_side_of_run(result, surface, place, blank);
    temperatures = run_temperatures(result);
    ++runs;
    return law;
  };
  SurfaceCorrelation law =
      contents.contains("case") ? law_of(contents) : curve_air_side(contents, surface, law_of, place);
  if (runs > 1) {
    if (temperatures) temperatures->outlet.reset();  // it changes along the curve
    law.uncertainty = "the curve has no error bars";
    state_errors(law, "by the largest error bar of the curve");
    law.uncertainty += "; " + std::string(validation_finding(surface));
  }
  return following_temperatures(law, temperatures);
}

}  // namespace finflow
