#include "correlations/fit/correlation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/io/words.hpp"
#include "base/table/csv_table.hpp"
#include "mesh/surface/parameters.hpp"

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

}  // namespace

std::array<double, 2> ValidRange::bounds() const {
  // Air's Prandtl number drifts by a few per cent with temperature, to no effect on j or f.
  const std::string key = column_key(quantity.text());
  const double band = key == "prandtl" || key == "pr" ? 0.05 : 0;
  return {min * (1 - band), max * (1 + band)};
}

std::optional<std::string> FittedLaw::re_length() const {
  if (const auto found = conditions.find("re_length"); found != conditions.end()) return found->second;
  // Only a sweep's table has these columns.
  if (conditions.contains("program_version") || conditions.contains("method")) return "reference";
  return std::nullopt;
}

std::string FittedLaw::re_length_text() const {
  const auto is_re = [](const std::string& name) { return column_key(name) == "re"; };
  const bool is_nusselt = lower_case(response) == "nu";
  if (!is_nusselt && std::ranges::none_of(variables(), is_re)) return "";
  const std::string subject = is_nusselt ? "Re and Nu are" : "Re is";
  const std::string usual = "the collar diameter (the hydraulic diameter, unless the tubes are round)";
  std::optional<std::string> length = re_length();
  if (!length) {
    return fmt::format("{} assumed to be on {}. If not, name the length with finflow fit --re-length",
                       subject, usual);
  }
  if (*length == "reference") return fmt::format("{} on {}", subject, usual);
  std::ranges::replace(*length, '_', ' ');
  return fmt::format(
      fmt::runtime(length->find_first_of("0123456789") == 0 ? "{} on a length of {} m" : "{} on the {}"),
      subject, *length);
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
      {"rows", "N, the number of tube rows along the flow"}};
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.column() == lower_case(name)) return parameter.meaning;
  }
  const auto found = definitions.find(lower_case(name));
  return found == definitions.end() ? std::nullopt : std::optional(found->second);
}

FittedAirSide predict_air_side(const FittedCorrelation& correlation, const mesh::SurfaceDimensions& surface,
                               const Variables& values) {
  FittedAirSide air;
  const auto apply = [&](const FittedLaw& law) {
    try {
      return law.evaluate(values);
    } catch (const InputError& error) {
      throw InputError({.file = correlation.file, .key = law.response}, error.old_problem(), error.old_fix());
    }
  };
  if (const FittedLaw* heat = correlation.find({"j", "nu"})) {
    const bool is_nusselt = lower_case(heat->response) == "nu";
    air.j = apply(*heat) / (is_nusselt ? values.at("re") * std::cbrt(values.at("prandtl")) : 1);
  }
  if (const FittedLaw* friction = correlation.find({"f_fanning", "f", "f_collar"})) {
    const double fanning_per_collar =
        mesh::surface_areas(surface).hydraulic_diameter() / (4 * mesh::reference_length(surface));
    air.f_fanning =
        apply(*friction) * (lower_case(friction->response) == "f_collar" ? fanning_per_collar : 1);
  }
  return air;
}

}  // namespace finflow
