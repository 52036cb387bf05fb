#include "input/source/correlation_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/io/json_limits.hpp"
#include "base/io/text_file.hpp"
#include "base/io/words.hpp"
#include "base/table/csv_table.hpp"
#include "base/table/number.hpp"
#include "input/source/run_source.hpp"
#include "input/source/source_parts.hpp"

#include "correlations/catalogue.hpp"
#include "correlations/fit/correlation.hpp"
#include "correlations/property_ratio.hpp"
#include "mesh/surface/kinds.hpp"
#include "correlations/evidence.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

constexpr std::size_t max_air_side_file_bytes = 16 * mebibyte;

void add_limit_once(SurfaceCorrelation& law, RangeLimit limit) {
  const auto same = [&](const RangeLimit& other) {
    return other.parameter == limit.parameter && other.low == limit.low && other.high == limit.high;
  };
  if (std::ranges::none_of(law.limits, same)) {
    law.limits.push_back(std::move(limit));
  }
}

// Notes on how the table was read say nothing against the law, and the rating allows for real air itself.
bool is_bookkeeping(const std::string& note) {
  return std::ranges::any_of(
      std::array{" left out, ", " is converted from ", " not read as data", "\" is read; ",
                 "the same goes for ", "one branch may do", "constant properties are assumed"},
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
  const bool quotes_warnings = std::ranges::any_of(
      fit.regression.warnings, [](const std::string& note) { return note.starts_with("first at line"); });
  for (const std::string& note : fit.regression.warnings) {
    if (!is_bookkeeping(note) && !(quotes_warnings && note.starts_with("the table has warnings")))
      warn_once(law, note);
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
  if (fits.laws.front().conditions.contains("method")) law.uncertainty += "; " + std::string(validation_finding(surface));
  if (!law.j && !law.f_fanning) {
    throw InputError(place, law.name + " has no fit for nu, j, f_fanning or f_collar", "fit one of these");
  }
  return with_property_effect(fits.laws.front(), law);
}

// A run, a curve, or the correlation of a sweep or a fit. That has a .tex beside it, whatever its name.
std::filesystem::path source_in_folder(const std::filesystem::path& folder, const Place& place) {
  std::error_code unreadable;
  const auto holds = [&](const char* name) { return std::filesystem::exists(folder / name, unreadable); };
  if (holds("result.json") && holds("curve.json"))
    throw InputError(place, folder.string() + " holds both a run and a curve",
                     "name its result.json or its curve.json");
  for (const char* usual : {"result.json", "curve.json", "correlation.json"}) {
    if (holds(usual)) return folder / usual;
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
                   holds("cases") ? "finish the sweep, or fit its cases with finflow fit"
                                  : "name the output folder of run, sweep or fit");
}

SurfaceCorrelation large_tubes_law() {
  const char* text =
#include "large_tubes.inc"
      ;
  // Any coil of its kind serves to find the law's variables.
  const mesh::SurfaceDimensions sample{.rows = 3,
                                       .tube_diameter = 0.018,
                                       .collar_diameter = 0.0186,
                                       .transverse_pitch = 0.042,
                                       .longitudinal_pitch = 0.034,
                                       .fin_pitch = 0.003,
                                       .fin_thickness = 0.0003,
                                       .fin_conductivity = 398};
  SurfaceCorrelation law = fitted_air_side(text, sample, {}, {.name = "finflow-large-tubes"});
  law.source = "fitted to finflow's simulations in cases/large-tubes, and not to measurements";
  // The fit's remarks on its exponents, and the ranges of its auxiliary groups, tell a user nothing.
  law.doubts.warnings.clear();
  std::erase_if(law.limits, [](const RangeLimit& limit) { return limit.parameter.starts_with("1 + "); });
  return law;
}

}  // namespace

const std::vector<SurfaceCorrelation>& catalogue() {
  static const std::vector<SurfaceCorrelation> all = [] {
    std::vector<SurfaceCorrelation> list = published_correlations();
    list.push_back(large_tubes_law());
    return list;
  }();
  return all;
}

const SurfaceCorrelation& named_correlation(const std::string& name, const Place& place) {
  std::vector<std::string> names;
  for (const SurfaceCorrelation& known : catalogue()) {
    if (known.name == lower_case(name)) return known;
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
  if (!contents.contains("case") && !contents.contains("varied")) {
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
