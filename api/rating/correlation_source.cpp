#include "api/rating/correlation_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>

#include "api/case/surface_reader.hpp"
#include "api/run/result_json.hpp"
#include "base/io/json_limits.hpp"
#include "base/io/text_file.hpp"
#include "base/io/words.hpp"
#include "base/table/csv_table.hpp"

#include "mesh/surface/parameters.hpp"
#include "postproc/correlations/catalogue.hpp"
#include "postproc/fit/correlation.hpp"

namespace finflow {
namespace {

constexpr std::size_t max_air_side_file_bytes = 16 * mebibyte;
// A run is one point. Within this share of its Re, the error of the borrowed trend is about 1 %.
constexpr double run_re_band = 0.1;
// By the column names of results.csv.
Variables column_values(const Symbols& x) {
  Variables values{{"re", x.re}, {"prandtl", x.point.prandtl}, {"pr", x.point.prandtl}};
  const nlohmann::ordered_json dimensions = surface_json(x.surface);
  for (const auto& [name, value] : dimensions.items()) {
    if (value.is_number()) {
      values[name] = value.get<double>();
    }
  }
  return values;
}

void add_limit_once(SurfaceCorrelation& law, RangeLimit limit) {
  const auto same = [&](const RangeLimit& other) {
    return other.parameter == limit.parameter && other.low == limit.low && other.high == limit.high;
  };
  if (std::ranges::none_of(law.limits, same)) {
    law.limits.push_back(std::move(limit));
  }
}

Formula formula_of(const Expression& expression) {
  return [expression](const Symbols& x) {
    const Variables values = column_values(x);
    std::vector<double> arguments;
    for (const std::string& name : expression.names()) {
      const auto found = values.find(column_key(name));
      arguments.push_back(found == values.end() ? std::nan("") : found->second);
    }
    return expression.evaluate(arguments);
  };
}

void adopt_fit(const FittedLaw& fit, const Symbols& sample, const Place& place, SurfaceCorrelation& law) {
  if (const auto type = fit.conditions.find("type");
      type != fit.conditions.end() && type->second != law.fins) {
    throw InputError(
        place, fmt::format("{} is fitted to {} fins, and these are {}", law.name, type->second, law.fins),
        "choose another correlation");
  }
  const auto shape = fit.conditions.find("tube_shape");
  const std::string fitted_shape = shape != fit.conditions.end() ? shape->second : "round";
  if (fit.conditions.contains("type") &&
      (law.fins == "plain" || law.fins == "wavy" || shape != fit.conditions.end()) &&
      fitted_shape != mesh::tube_shape_name(law.tubes)) {
    throw InputError(place,
                     fmt::format("{} is fitted to {} tubes, and these are {}", law.name, fitted_shape,
                                 mesh::tube_shape_name(law.tubes)),
                     "choose another correlation");
  }
  for (const mesh::Parameter& parameter : mesh::parameters_of(sample.surface)) {
    const auto fitted = fit.conditions.find(parameter.key);
    const std::string word = parameter.effective_word(sample.surface);
    if (parameter.choices.empty() || fitted == fit.conditions.end() || fitted->second == word) continue;
    throw InputError(place,
                     fmt::format("{} is fitted to {} = {}, and here it is {}", law.name, parameter.key,
                                 fitted->second, word),
                     "choose another correlation");
  }
  if (const auto layout = fit.conditions.find("layout"); layout != fit.conditions.end()) {
    law.layout = layout->second == "staggered" ? mesh::TubeLayout::staggered : mesh::TubeLayout::in_line;
  }
  for (const ValidRange& range : fit.ranges) {
    const Formula value = formula_of(range.quantity);
    if (!std::isnan(value(sample))) {
      add_limit_once(law, {range.quantity.text(), "", value, range.bounds()[0], range.bounds()[1]});
    }
  }
}

SurfaceCorrelation fitted_air_side(const std::string& text, const mesh::SurfaceDimensions& surface,
                                   const Place& place, SurfaceCorrelation law) {
  const auto fits = std::make_shared<const FittedCorrelation>(parse_correlation(text, law.name));
  const auto air_side = [fits](const Symbols& x) {
    return predict_air_side(*fits, x.surface, column_values(x));
  };
  const Symbols sample(surface, {.re = 1000, .prandtl = 0.7});
  law.source = "fitted by finflow";
  law.definitions = "those of finflow's results";
  law.f_includes_end_losses = false;
  if (const FittedLaw* heat = fits->find({"j", "nu"})) {
    law.j = [=](const Symbols& x) { return air_side(x).j.value_or(0); };
    adopt_fit(*heat, sample, place, law);
  }
  if (const FittedLaw* friction = fits->find({"f_fanning", "f", "f_collar"})) {
    law.f_fanning = [=](const Symbols& x) { return air_side(x).f_fanning.value_or(0); };
    adopt_fit(*friction, sample, place, law);
  }
  if (!law.j && !law.f_fanning) {
    throw InputError(place, law.name + " has no fit for nu, j, f_fanning or f_collar", "fit one of these");
  }
  return law;
}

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
    const std::optional<double> value = parameter.stored(surface);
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

SurfaceCorrelation simulated_air_side(const nlohmann::json& result, const mesh::SurfaceDimensions& surface,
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
  return law;
}

}  // namespace

const SurfaceCorrelation& named_correlation(const std::string& name, const Place& place) {
  if (const SurfaceCorrelation* found = find_published(lower_case(name))) {
    return *found;
  }
  std::vector<std::string> names;
  for (const SurfaceCorrelation& known : published_correlations()) {
    names.push_back(known.name);
  }
  const auto nearest = nearest_word(name, names);
  throw InputError(place, fmt::format("\"{}\" is neither a published correlation nor a file", name),
                   nearest ? "did you mean " + *nearest + "?" : "finflow correlate --list has the names");
}

SurfaceCorrelation load_air_side(const std::string& name_or_file, const std::filesystem::path& folder,
                                 const mesh::SurfaceDimensions& surface, const Place& place) {
  std::filesystem::path file = folder / name_or_file;
  std::error_code unreadable;
  if (find_published(name_or_file) != nullptr || !std::filesystem::exists(file, unreadable)) {
    const SurfaceCorrelation& law = named_correlation(name_or_file, place);
    if (!applies_to(law, surface)) {
      const char* coating = !law.hydrophilic ? "" : *law.hydrophilic ? "hydrophilic " : "uncoated ";
      throw InputError(place,
                       fmt::format("{} is for {}{} fins on {} tubes", law.name, coating, law.fins,
                                   law.tubes == mesh::TubeShape::flat ? "flat" : "round"),
                       "finflow correlate shows those for this surface");
    }
    return law;
  }
  if (std::filesystem::is_directory(file, unreadable)) {
    file /= "result.json";
  }
  const SurfaceCorrelation blank{
      .name = file.string(), .fins = surface.type, .tubes = surface.tube_shape, .layout = std::nullopt};
  const std::string text = read_text_file(file, max_air_side_file_bytes);
  require_json_within_limits(text, file.string());
  const nlohmann::json contents = nlohmann::json::parse(text, nullptr, false);
  if (!contents.contains("case")) {
    return fitted_air_side(text, surface, place, blank);
  }
  try {
    return simulated_air_side(contents, surface, place, blank);
  } catch (const nlohmann::json::exception& error) {
    throw InputError({.file = file.string()},
                     fmt::format("this is not a whole result of a run ({})", error.what()),
                     "run the case again");
  }
}

}  // namespace finflow
