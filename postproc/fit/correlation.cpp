#include "postproc/fit/correlation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/io/words.hpp"
#include "base/table/csv_table.hpp"

namespace finflow {
namespace {

std::optional<double> look_up_variable(const Variables& values, const std::string& name) {
  const std::string key = column_key(name);
  for (const std::string& spelling : {name, key, key == "pr" ? "prandtl" : key}) {
    if (const auto found = values.find(spelling); found != values.end()) return found->second;
  }
  return std::nullopt;
}

std::optional<double> value_if_known(const Expression& expression, const Variables& values) {
  std::vector<double> arguments;
  for (const std::string& name : expression.names()) {
    const std::optional<double> value = look_up_variable(values, name);
    if (!value) return std::nullopt;
    arguments.push_back(*value);
  }
  return expression.evaluate(arguments);
}

void append_once(std::vector<std::string>& list, const std::string& entry) {
  if (std::ranges::find(list, entry) == list.end()) list.push_back(entry);
}

std::vector<std::string> unmet_conditions(const FittedLaw& law, const mesh::SurfaceDimensions& surface) {
  const std::vector<std::string> fin_types{"plain", "annular", "offset-strip", "slit", "wavy", "louver"};
  const std::map<std::string, std::string> actual{
      {"type", fin_types.at(static_cast<std::size_t>(surface.type))},
      {"layout", surface.layout == mesh::TubeLayout::staggered ? "staggered" : "inline"}};
  std::vector<std::string> unmet;
  for (const auto& [key, value] : actual) {
    const auto fitted = law.conditions.find(key);
    if (fitted != law.conditions.end() && fitted->second != value) {
      unmet.push_back(fmt::format("{} is {}, but the fit is for {}", key, value, fitted->second));
    }
  }
  return unmet;
}

}  // namespace

bool ValidRange::excludes(double value) const {
  // Air's Prandtl number drifts by a few per cent with temperature, to no effect on the fit.
  const std::string key = lower_case(quantity.text());
  const double slack = key == "prandtl" || key == "pr" ? 0.05 : 0.001;
  return value < min - slack * std::abs(min) || value > max + slack * std::abs(max);
}

bool FittedLaw::is_fixed(std::size_t group) const { return std::ranges::count(fixed_groups, group) > 0; }

std::vector<std::string> FittedLaw::variables() const {
  std::vector<std::string> names;
  for (const Expression& group : groups) {
    for (const std::string& name : group.names()) append_once(names, name);
  }
  return names;
}

double FittedLaw::evaluate(const Variables& values) const {
  std::vector<double> log_groups;
  for (const Expression& group : groups) {
    const std::optional<double> value = value_if_known(group, values);
    if (!value) {
      std::vector<std::string> known;
      for (const auto& entry : values) known.push_back(entry.first);
      throw InputError({.key = response},
                       fmt::format("the group '{}' uses a name that has no value here", group.text()),
                       "fit it again on columns named " + listed(known));
    }
    if (!(*value > 0) || !std::isfinite(*value)) {
      throw InputError({.key = response}, fmt::format("the group '{}' is {:g} here", group.text(), *value),
                       "a power law needs positive groups");
    }
    log_groups.push_back(std::log(*value));
  }
  return std::exp(regression.law.log_value(log_groups));
}

std::vector<std::string> FittedLaw::out_of_range(const Variables& values) const {
  std::vector<std::string> sentences;
  for (const ValidRange& range : ranges) {
    const std::optional<double> value = value_if_known(range.quantity, values);
    if (value && range.excludes(*value)) {
      sentences.push_back(fmt::format("{} is {:.4g}, outside the fitted {:.4g} to {:.4g}",
                                      range.quantity.text(), *value, range.min, range.max));
    }
  }
  return sentences;
}

const FittedLaw* FittedCorrelation::find(const std::vector<std::string>& responses) const {
  const auto law = std::ranges::find_if(laws, [&](const FittedLaw& candidate) {
    return std::ranges::find(responses, lower_case(candidate.response)) != responses.end();
  });
  return law == laws.end() ? nullptr : &*law;
}

const std::vector<std::string>& fit_form_names() {
  static const std::vector<std::string> names{"power", "two-branch", "auto"};
  return names;
}

std::optional<std::string> column_definition(const std::string& name) {
  static const std::map<std::string, std::string> definitions{
      {"re",
       "rho u_max Dc / mu, with u_max in the narrowest gap and Dc the collar diameter (hydraulic, unless the "
       "tubes are round)"},
      {"nu",
       "h Dc / k, with the fin efficiency taken out of h by Schmidt's formula (or the surface's customary "
       "one)"},
      {"j", "Nu / (Re Pr^(1/3))"},
      {"f_collar", "dp_core / (rho u_max^2 / 2) * Dc / L, without entrance and exit losses"},
      {"f_fanning", "dp_core / (rho u_max^2 / 2) * Ac / A, without entrance and exit losses"},
      {"prandtl", "mu cp / k"},
      {"rows", "N, the number of tube rows along the flow"},
      {"tube_diameter_m", "Do, outside the tube"},
      {"collar_diameter_m", "Dc, outside the fin collar"},
      {"transverse_pitch_m", "Pt, between tube centres across the flow"},
      {"longitudinal_pitch_m", "Pl, between tube rows; L = N Pl"},
      {"fin_pitch_m", "Fp, between fin centres"},
      {"fin_thickness_m", "t, of the fin"},
      {"fin_conductivity_w_mk", "of the fin's metal"}};
  const auto found = definitions.find(lower_case(name));
  return found == definitions.end() ? std::nullopt : std::optional(found->second);
}

Variables surface_variables(const mesh::SurfaceDimensions& surface, double re, double prandtl) {
  return {{"re", re},
          {"prandtl", prandtl},
          {"rows", surface.rows},
          {"tube_diameter_m", surface.tube_diameter},
          {"collar_diameter_m", surface.collar_diameter},
          {"transverse_pitch_m", surface.transverse_pitch},
          {"longitudinal_pitch_m", surface.longitudinal_pitch},
          {"fin_pitch_m", surface.fin_pitch},
          {"fin_thickness_m", surface.fin_thickness},
          {"fin_conductivity_w_mk", surface.fin_conductivity}};
}

FittedAirSide predict_air_side(const FittedCorrelation& correlation, const mesh::SurfaceDimensions& surface,
                               const mesh::SurfaceAreas& areas, const Variables& values) {
  FittedAirSide air;
  const auto apply = [&](const FittedLaw& law) {
    for (const std::string& sentence : unmet_conditions(law, surface))
      append_once(air.out_of_range, sentence);
    for (const std::string& sentence : law.out_of_range(values)) append_once(air.out_of_range, sentence);
    try {
      return law.evaluate(values);
    } catch (const InputError& error) {
      throw InputError({.file = correlation.file, .key = law.response}, error.problem, error.fix);
    }
  };
  if (const FittedLaw* heat = correlation.find({"j", "nu"})) {
    const bool is_nusselt = lower_case(heat->response) == "nu";
    air.j = apply(*heat) / (is_nusselt ? values.at("re") * std::cbrt(values.at("prandtl")) : 1);
  }
  if (const FittedLaw* friction = correlation.find({"f_fanning", "f", "f_collar"})) {
    const double fanning_per_collar = areas.hydraulic_diameter() / (4 * mesh::reference_length(surface));
    air.f_fanning =
        apply(*friction) * (lower_case(friction->response) == "f_collar" ? fanning_per_collar : 1);
  }
  return air;
}

}  // namespace finflow
