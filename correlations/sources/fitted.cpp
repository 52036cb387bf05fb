#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "base/io/words.hpp"
#include "base/table/csv_table.hpp"
#include "base/table/number.hpp"
#include "correlations/property_ratio.hpp"
#include "correlations/sources/sources.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

// What all rows of the fit had in this column; empty if they differed.
std::string condition_of(const FittedLaw& fit, const std::string& name) {
  const auto found = fit.conditions.find(name);
  return found == fit.conditions.end() ? "" : found->second;
}

bool is_fit_of_runs(const FittedLaw& fit) { return !condition_of(fit, "method").empty(); }

// The length in the fit's Re [m]; NaN if the surface has none such.
double re_length_on(const FittedLaw& fit, const Symbols& x) {
  const std::string name = fit.re_length().value_or("reference");
  if (name == "reference") return x.reference_length;
  if (name == "hydraulic_diameter") return x.dh;
  for (const mesh::Parameter& parameter : mesh::parameters_of(x.surface)) {
    if (parameter.key == name) return parameter.effective(x.surface).value_or(NAN);
  }
  return read_number(name).with_point.value_or(NAN);
}

Variables variables_at(const FittedLaw& fit, const Symbols& x) {
  Variables values{{"re", x.re_on(re_length_on(fit, x))}, {"prandtl", x.point.prandtl}, {"rows", x.n}};
  for (const mesh::Parameter& parameter : mesh::parameters_of(x.surface)) {
    if (const auto value = parameter.effective(x.surface)) values[parameter.column()] = *value;
  }
  return values;
}

void require_same_kind(const FittedLaw& fit, const Symbols& sample, const std::string& name,
                       const Place& place) {
  const mesh::SurfaceDimensions& surface = sample.surface;
  if (!(re_length_on(fit, sample) > 0))
    throw InputError(place, "surface_lacks_re_length"_code, {{"file", name}, {"length", fit.re_length()}});
  const auto require = [&](const std::string& key, const std::string& fitted, const std::string& here) {
    if (fitted.empty() || fitted == here) return;
    throw InputError(place, "fit_of_another_surface"_code,
                     {{"file", name}, {"parameter", key}, {"there", fitted}, {"here", here}});
  };
  require("type", condition_of(fit, "type"), surface.type);
  if (fit.conditions.contains("type")) {
    // A table has no column for round tubes. Other fins than these come on one shape of tube, or name it.
    std::string shape = condition_of(fit, "tube_shape");
    if (shape.empty() && (surface.type == "plain" || surface.type == "wavy")) shape = "round";
    require("tube_shape", shape, mesh::tube_shape_name(surface.tube_shape));
  }
  for (const mesh::Parameter& parameter : mesh::parameters_of(surface)) {
    if (parameter.seen_by_air)
      require(parameter.key, condition_of(fit, parameter.key), parameter.effective_word(surface));
  }
}

void adopt_ranges(const std::shared_ptr<const FittedLaw>& fit, const Symbols& sample,
                  SurfaceCorrelation& law) {
  const auto add_once = [&](const RangeLimit& limit) {
    const auto is_same = [&](const RangeLimit& other) {
      return other.parameter == limit.parameter && other.low == limit.low && other.high == limit.high;
    };
    if (std::ranges::none_of(law.limits, is_same)) law.limits.push_back(limit);
  };
  if (const std::string layout = condition_of(*fit, "layout"); !layout.empty())
    law.layout = layout == "staggered" ? mesh::TubeLayout::staggered : mesh::TubeLayout::in_line;
  for (const ValidRange& range : fit->ranges) {
    const auto value = [fit, &range](const Symbols& x) {
      return value_if_known(range.quantity, variables_at(*fit, x)).value_or(NAN);
    };
    if (std::isnan(value(sample))) continue;
    const std::string& name = range.quantity.text();
    add_once({name, value, range.bounds()[0], range.bounds()[1], Shown::number,
              lower_case(name) == "re" ? RangeLimit::Kind::flow : RangeLimit::Kind::other});
  }
  if (!fit->conditions.contains("type") || fit->re_length() != "reference") return;
  // A sweep's table has no column for a parameter that was left at its usual value.
  for (const mesh::Parameter& parameter : mesh::kind_of(sample.surface).parameters) {
    const auto is_its_range = [&](const ValidRange& range) {
      return range.quantity.text() == parameter.column();
    };
    if (!parameter.seen_by_air || parameter.usual == nullptr ||
        std::ranges::any_of(fit->ranges, is_its_range))
      continue;
    const auto share = [parameter](const Symbols& x) {
      const auto usual = parameter.usual(x.surface);
      const auto value = parameter.effective(x.surface);
      return usual && value && value != usual ? *value / *usual : 1;
    };
    add_once({parameter.key + " over its default", share, 1, 1});
  }
}

// Notes on how the table was read, and on the choice of form, say nothing against the law.
bool casts_doubt(const Diagnostic& note) {
  static const std::array remarks{
      "rows_left_out_of_fit"_code, "lines_with_label"_code, "line_not_data"_code, "more_lines_not_data"_code,
      "lines_of_statistics"_code,  "first_sheet_read"_code, "branches_alike"_code};
  if (note.code == "fitted_rows_have_warnings"_code)
    return datum_in(note.details, "all_quoted") != Datum(true);
  return std::ranges::count(remarks, note.code) == 0 && !is_moot_in_rating(note.code);
}

void adopt_warnings(const FittedLaw& fit, Diagnostics& warnings) {
  const auto is_allowed_for = [](const Datum& code) {
    const auto* name = std::get_if<std::string>(&code.value);
    return name != nullptr && is_moot_in_rating({*name});
  };
  bool quotes_real_air = false;
  for (const Diagnostic& note : fit.regression.warnings) {
    // A row's warnings are quoted together, so they are dropped only if a rating allows for them all.
    const auto* codes = std::get_if<std::vector<Datum>>(&datum_in(note.details, "codes").value);
    if (codes != nullptr && std::ranges::any_of(*codes, is_allowed_for)) {
      if (std::ranges::all_of(*codes, is_allowed_for)) continue;
      quotes_real_air = true;
    }
    if (casts_doubt(note)) add_new(warnings, {note});
  }
  if (quotes_real_air) add_new(warnings, {Diagnostic{"rating_allows_for_real_air"_code}});
  if (const auto note = fit.re_length_note(); note && !fit.re_length()) add_new(warnings, {*note});
}

// One law of a fit as the common j or f. Its largest deviation goes into `error`.
Formula adopted_formula(FittedLaw fit, const Symbols& sample, const Place& place, SurfaceCorrelation& law,
                        std::optional<double>& error) {
  require_same_kind(fit, sample, law.name, place);
  adopt_warnings(fit, law.doubts.warnings);
  if (fit.with_end_losses) fit.regression = *fit.with_end_losses;
  for (const Deviations& deviations : {fit.regression.fitted, fit.regression.cross_validated}) {
    if (deviations.max > 0) error = std::max(error.value_or(0), deviations.max);
  }
  const auto shared = std::make_shared<const FittedLaw>(fit);
  adopt_ranges(shared, sample, law);
  return [shared, file = law.name, response = lower_case(fit.response)](const Symbols& x) {
    const Variables values = variables_at(*shared, x);
    const double value = shared->evaluate(values, file);
    if (response == "nu") return value / (values.at("re") * std::cbrt(x.point.prandtl));
    return response == "f_collar" ? value * x.fanning_from_collar(1) : value;
  };
}

// Measurements were made with real air, so only a fit to runs is corrected for its properties.
SurfaceCorrelation with_property_effect(const FittedLaw& fit, SurfaceCorrelation law) {
  if (!is_fit_of_runs(fit)) return law;
  const std::string properties = condition_of(fit, "properties");
  if (properties.empty()) return following_temperatures(law, std::nullopt);
  const std::optional<double> inlet = read_number(condition_of(fit, "inlet_temperature_k")).with_point;
  const std::optional<double> wall = read_number(condition_of(fit, "wall_temperature_k")).with_point;
  if (properties == "variable" && inlet && wall)
    return following_temperatures(law, RunTemperatures{*inlet, *wall});
  law.doubts.warnings.emplace_back("fit_of_mixed_temperatures"_code);
  return law;
}

}  // namespace

SurfaceCorrelation fitted_air_side(const FittedCorrelation& fits, const mesh::SurfaceDimensions& surface,
                                   const Place& place) {
  const Symbols sample(surface, {.re = 1000, .prandtl = 0.7});  // any flow serves to find the law's variables
  SurfaceCorrelation law{.name = fits.file,
                         .source = "fitted by finflow",
                         .definitions = "those of finflow's results",
                         .fins = surface.type,
                         .tubes = surface.tube_shape,
                         .layout = std::nullopt,
                         .f_includes_end_losses = false};
  if (const FittedLaw* heat = fits.find({"j", "nu"}))
    law.j = adopted_formula(*heat, sample, place, law, law.doubts.j_error);
  if (const FittedLaw* friction = fits.find({"f_fanning", "f", "f_collar"})) {
    law.f_fanning = adopted_formula(*friction, sample, place, law, law.doubts.f_error);
    law.f_includes_end_losses = friction->with_end_losses.has_value();
    if (!law.f_includes_end_losses && is_fit_of_runs(*friction))
      law.doubts.warnings.emplace_back("fit_lacks_end_losses"_code);
  }
  if (!law.j && !law.f_fanning) throw InputError(place, "fit_without_air_side"_code, {{"file", law.name}});
  const auto flow = std::ranges::find_if(law.limits, &RangeLimit::is_of_flow);
  const std::vector<double> reynolds =
      flow == law.limits.end() ? std::vector<double>{NAN} : std::vector{flow->low, flow->high};
  const bool has_errors = law.doubts.j_error || law.doubts.f_error;
  state_uncertainty(law, {has_errors ? "by_largest_deviation"_code : "fit_without_deviations"_code},
                    is_fit_of_runs(fits.laws.front()) ? &surface : nullptr, reynolds);
  return with_property_effect(fits.laws.front(), law);
}

}  // namespace finflow
