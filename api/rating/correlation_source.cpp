#include "api/rating/correlation_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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
#include "base/table/number.hpp"
#include "mesh/surface/kinds.hpp"
#include "postproc/correlations/catalogue.hpp"
#include "postproc/correlations/property_ratio.hpp"
#include "postproc/fit/correlation.hpp"
#include "postproc/report/published.hpp"

namespace finflow {
namespace {

constexpr std::size_t max_air_side_file_bytes = 16 * mebibyte;
// A run is one point. Within this share of its Re, the error of the borrowed trend is about 1 %.
constexpr double run_re_band = 0.1;
// Air's Prandtl number stays within this share of any run's, whatever its temperature and humidity.
constexpr double run_prandtl_band = 0.1;
// A larger error of a source is a warning too.
constexpr double notable_source_error = 0.1;

// [m]; NaN if the surface has no such length. `name` is as FittedLaw::re_length() gives it.
double length_named(const std::string& name, const Symbols& x) {
  if (name == "reference") return x.reference_length;
  if (name == "hydraulic_diameter") return x.dh;
  for (const mesh::Parameter& parameter : mesh::parameters_of(x.surface)) {
    if (parameter.key == name) return parameter.effective(x.surface).value_or(NAN);
  }
  return read_number(name).with_point.value_or(NAN);
}

// By the column names of results.csv.
Variables column_values(const Symbols& x, const std::string& re_length) {
  Variables values{
      {"re", x.re_on(length_named(re_length, x))}, {"prandtl", x.point.prandtl}, {"pr", x.point.prandtl}};
  const nlohmann::ordered_json dimensions = surface_json(x.surface);
  for (const auto& [name, value] : dimensions.items()) {
    if (value.is_number()) {
      values[name] = value.get<double>();
    }
  }
  for (const mesh::Parameter& parameter : mesh::kind_of(x.surface).parameters) {
    if (const auto value = parameter.effective(x.surface)) values.emplace(parameter.column(), *value);
  }
  return values;
}

void warn_once(SurfaceCorrelation& law, const std::string& warning) {
  if (std::ranges::count(law.doubts.warnings, warning) == 0) law.doubts.warnings.push_back(warning);
}

// Puts the errors into words. `basis` says how they were found.
void state_errors(SurfaceCorrelation& law, const std::string& basis) {
  std::vector<std::string> parts;
  for (const auto& [name, error] : {std::pair{"j", law.doubts.j_error}, {"f", law.doubts.f_error}}) {
    if (!error) continue;
    parts.push_back(fmt::format("{:.1f} % in {}", 100 * *error, name));
    if (*error > notable_source_error)
      warn_once(law, fmt::format("{} is uncertain by {:.0f} %, {}", name, 100 * *error, basis));
  }
  if (!parts.empty()) law.uncertainty = fmt::format("{}, {}", fmt::join(parts, " and "), basis);
}

void add_limit_once(SurfaceCorrelation& law, RangeLimit limit) {
  const auto same = [&](const RangeLimit& other) {
    return other.parameter == limit.parameter && other.low == limit.low && other.high == limit.high;
  };
  if (std::ranges::none_of(law.limits, same)) {
    law.limits.push_back(std::move(limit));
  }
}

Formula formula_of(const Expression& expression, const std::string& re_length = "reference") {
  return [expression, re_length](const Symbols& x) {
    const Variables values = column_values(x, re_length);
    std::vector<double> arguments;
    for (const std::string& name : expression.names()) {
      const auto found = values.find(column_key(name));
      arguments.push_back(found == values.end() ? std::nan("") : found->second);
    }
    return expression.evaluate(arguments);
  };
}

// Notes on how the table was read say nothing against the law, and the rating allows for real air itself.
bool is_bookkeeping(const std::string& note) {
  return std::ranges::any_of(
      std::array{" left out, ", " is converted from ", " not read as data", "the same goes for ",
                 "one branch may do", "constant properties are assumed"},
      [&](const char* words) { return note.find(words) != std::string::npos; });
}

// A sweep's table has no column for a parameter that was left at its usual value.
void hold_usual_values(const FittedLaw& fit, const mesh::SurfaceDimensions& surface,
                       SurfaceCorrelation& law) {
  for (const mesh::Parameter& parameter : mesh::kind_of(surface).parameters) {
    const auto is_its_range = [&](const ValidRange& range) {
      return range.quantity.text() == parameter.column();
    };
    if (!parameter.seen_by_air || parameter.usual == nullptr || std::ranges::any_of(fit.ranges, is_its_range))
      continue;
    const auto share = [parameter](const Symbols& x) {
      const auto usual = parameter.usual(x.surface);
      const auto value = parameter.effective(x.surface);
      return usual && value && value != usual ? *value / *usual : 1;
    };
    add_limit_once(law, {parameter.key + " over its default", "", share, 1, 1});
  }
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
    if (!parameter.seen_by_air || fitted == fit.conditions.end() || fitted->second == word) continue;
    throw InputError(place,
                     fmt::format("{} is fitted to {} = {}, and here it is {}", law.name, parameter.key,
                                 fitted->second, word),
                     "choose another correlation");
  }
  if (const auto layout = fit.conditions.find("layout"); layout != fit.conditions.end()) {
    law.layout = layout->second == "staggered" ? mesh::TubeLayout::staggered : mesh::TubeLayout::in_line;
  }
  for (const ValidRange& range : fit.ranges) {
    const Formula value = formula_of(range.quantity, fit.re_length().value_or("reference"));
    if (!std::isnan(value(sample))) {
      add_limit_once(law, {range.quantity.text(), "", value, range.bounds()[0], range.bounds()[1]});
    }
  }
}

// One law of a fit as the common j or f. Its largest error goes into `error`.
Formula fitted_formula(const FittedLaw& fit, const Symbols& sample, const Place& place,
                       SurfaceCorrelation& law, std::optional<double>& error) {
  const std::string length = fit.re_length().value_or("reference");
  if (!(length_named(length, sample) > 0)) {
    throw InputError(place,
                     fmt::format("{} has its Re on the {}, which this surface lacks", law.name, length),
                     "give it under [surface], or fit again with another --re-length");
  }
  adopt_fit(fit, sample, place, law);
  if (fit.conditions.contains("type") && fit.re_length() == "reference")
    hold_usual_values(fit, sample.surface, law);
  for (const std::string& note : fit.regression.warnings) {
    if (!is_bookkeeping(note)) warn_once(law, note);
  }
  if (!fit.re_length() && !fit.re_length_text().empty()) warn_once(law, fit.re_length_text());

  FittedCorrelation alone{.name = "", .laws = {fit}, .file = law.name};
  Regression& used = alone.laws.front().regression;
  if (fit.with_end_losses) used = *fit.with_end_losses;
  for (const Deviations& deviations : {used.fitted, used.cross_validated}) {
    if (deviations.max > 0) error = std::max(error.value_or(0), deviations.max);
  }
  return [length, shared = std::make_shared<const FittedCorrelation>(alone)](const Symbols& x) {
    const FittedAirSide air = predict_air_side(*shared, x.surface, column_values(x, length));
    return air.j.value_or(air.f_fanning.value_or(0));
  };
}

// Measurements were made with real air, so only a fit to runs is corrected for its properties.
SurfaceCorrelation with_property_effect(const FittedLaw& fit, SurfaceCorrelation law) {
  const auto condition = [&](const char* name) {
    return fit.conditions.contains(name) ? fit.conditions.at(name) : "";
  };
  if (condition("method").empty()) return law;
  if (condition("properties").empty()) return following_temperatures(law, std::nullopt);
  const std::optional<double> inlet = read_number(condition("inlet_temperature_k")).with_point;
  const std::optional<double> wall = read_number(condition("wall_temperature_k")).with_point;
  if (condition("properties") == "variable" && inlet && wall)
    return following_temperatures(law, RunTemperatures{*inlet, *wall});
  warn_once(
      law,
      "its runs do not share one inlet and one wall temperature with variable properties, so their effect "
      "cannot be carried to this coil: fit runs with constant properties");
  return law;
}

SurfaceCorrelation fitted_air_side(const std::string& text, const mesh::SurfaceDimensions& surface,
                                   const Place& place, SurfaceCorrelation law) {
  const FittedCorrelation fits = parse_correlation(text, law.name);
  const Symbols sample(surface, {.re = 1000, .prandtl = 0.7});
  law.source = "fitted by finflow";
  law.definitions = "those of finflow's results";
  law.f_includes_end_losses = false;
  if (const FittedLaw* heat = fits.find({"j", "nu"}))
    law.j = fitted_formula(*heat, sample, place, law, law.doubts.j_error);
  if (const FittedLaw* friction = fits.find({"f_fanning", "f", "f_collar"})) {
    law.f_fanning = fitted_formula(*friction, sample, place, law, law.doubts.f_error);
    law.f_includes_end_losses = friction->with_end_losses.has_value();
    if (!law.f_includes_end_losses && friction->conditions.contains("method")) {
      warn_once(
          law,
          "the fit lacks the end losses of its runs, so they are estimated, and the pressure drop may be "
          "15 % or more too high: repeat the sweep or the fit");
    }
  }
  state_errors(law, "by the fit's largest deviation");
  if (fits.laws.front().conditions.contains("method")) law.uncertainty += "; " + validation_finding(surface);
  if (!law.j && !law.f_fanning) {
    throw InputError(place, law.name + " has no fit for nu, j, f_fanning or f_collar", "fit one of these");
  }
  return with_property_effect(fits.laws.front(), law);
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
    for (const char* kind : {"_uncertainty", "_amplitude"}) {
      if (const auto found = result.find(figure + kind); found != result.end() && found->is_number())
        return found->get<double>() / result.at(figure).get<double>();
    }
    return std::nullopt;
  };
  law.doubts.j_error = error_of("nu");
  law.doubts.f_error = error_of("f_collar");
  law.uncertainty = "the run had no grid study";
  state_errors(law, result.at("status") == "unsteady" ? "by the run's amplitude" : "by the run's grid study");
  law.uncertainty += "; " + validation_finding(surface);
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
  law.limits.push_back({"prandtl", "", [](const Symbols& x) { return x.point.prandtl; },
                        run.point.prandtl * (1 - run_prandtl_band),
                        run.point.prandtl * (1 + run_prandtl_band)});
  adopt_run_doubts(result, surface, law);
  // The rating allows for what this warning is about.
  std::erase_if(law.doubts.warnings,
                [](const std::string& text) { return text.starts_with("constant properties"); });
  if (!result.at("case").at("numerics").contains("properties"))
    return following_temperatures(law, std::nullopt);
  const nlohmann::json& flow = result.at("case").at("flow");
  const char* wall = flow.contains("wall_temperature_k") ? "wall_temperature_k" : "tube_side_temperature_k";
  return following_temperatures(law, RunTemperatures{flow.at("inlet_temperature_k"), flow.at(wall),
                                                     result.at("outlet_temperature_k").get<double>()});
}

// The result of a run, or the correlation of a sweep or a fit. That has a .tex beside it, whatever its name.
std::filesystem::path source_in_folder(const std::filesystem::path& folder, const Place& place) {
  std::error_code unreadable;
  for (const char* usual : {"result.json", "correlation.json"}) {
    if (std::filesystem::exists(folder / usual, unreadable)) return folder / usual;
  }
  std::vector<std::string> fits;
  for (std::filesystem::path file : std::filesystem::directory_iterator(folder, unreadable)) {
    if (file.extension() == ".tex" && std::filesystem::exists(file.replace_extension(".json"), unreadable))
      fits.push_back(file.string());
  }
  if (fits.size() == 1) return fits.front();
  std::ranges::sort(fits);
  if (!fits.empty()) throw InputError(place, folder.string() + " holds several fits", "name " + listed(fits));
  throw InputError(place, folder.string() + " holds neither the result of a run nor a fitted correlation",
                   std::filesystem::exists(folder / "cases", unreadable)
                       ? "finish the sweep, or fit its cases with finflow fit"
                       : "name the output folder of run, sweep or fit");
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
  if (std::filesystem::is_directory(file, unreadable)) file = source_in_folder(file, place);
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
