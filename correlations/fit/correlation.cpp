#include "correlations/fit/correlation.hpp"

#include <algorithm>
#include <cmath>

#include "base/io/words.hpp"
#include "base/table/csv_table.hpp"
#include "base/table/number.hpp"

namespace finflow {
namespace {

std::optional<double> look_up_variable(const Variables& values, const std::string& name) {
  const std::string key = column_key(name);
  for (const std::string& spelling : {name, key, key == "pr" ? "prandtl" : key}) {
    if (const auto found = values.find(spelling); found != values.end()) return found->second;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> value_if_known(const Expression& expression, const Variables& values) {
  std::vector<double> arguments;
  for (const std::string& name : expression.names()) {
    const std::optional<double> value = look_up_variable(values, name);
    if (!value) return std::nullopt;
    arguments.push_back(*value);
  }
  return expression.evaluate(arguments);
}

std::array<double, 2> ValidRange::bounds() const {
  const std::string key = column_key(quantity.text());
  const double band = key == "prandtl" || key == "pr" ? prandtl_band : 0;
  return {min * (1 - band), max * (1 + band)};
}

std::optional<std::string> FittedLaw::re_length() const {
  if (const auto found = conditions.find("re_length"); found != conditions.end()) return found->second;
  // Only a sweep's table has these columns.
  if (conditions.contains("program_version") || conditions.contains("method")) return "reference";
  return std::nullopt;
}

std::optional<Diagnostic> FittedLaw::re_length_note() const {
  const auto is_re = [](const std::string& name) { return column_key(name) == "re"; };
  const bool with_nu = lower_case(response) == "nu";
  if (!with_nu && std::ranges::none_of(variables(), is_re)) return std::nullopt;
  std::optional<std::string> length = re_length();
  if (!length) return Diagnostic{"re_length_assumed"_code, {{"with_nu", with_nu}}};
  if (*length == "reference") return Diagnostic{"re_on_usual_length"_code, {{"with_nu", with_nu}}};
  if (const std::optional<double> metres = read_number(*length).with_point)
    return Diagnostic{"re_on_given_length"_code, {{"with_nu", with_nu}, {"length", *metres, Shown::length}}};
  std::ranges::replace(*length, '_', ' ');
  return Diagnostic{"re_on_dimension"_code, {{"with_nu", with_nu}, {"dimension", *length}}};
}

bool FittedLaw::is_fixed(std::size_t group) const { return std::ranges::count(fixed_groups, group) > 0; }

std::vector<std::string> FittedLaw::variables() const {
  std::vector<std::string> names;
  for (const Expression& group : groups) {
    for (const std::string& name : group.names()) {
      if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
  }
  return names;
}

double FittedLaw::evaluate(const Variables& values, const std::string& file) const {
  std::vector<double> log_groups;
  for (const Expression& group : groups) {
    const std::optional<double> value = value_if_known(group, values);
    if (!value) {
      std::vector<std::string> known;
      for (const auto& entry : values) known.push_back(entry.first);
      throw InputError({.file = file, .key = response}, "group_without_value"_code,
                       {{"group", group.text()}, {"known", alternatives(known)}});
    }
    if (!(*value > 0) || !std::isfinite(*value)) {
      throw InputError({.file = file, .key = response}, "group_not_positive"_code,
                       {{"group", group.text()}, {"value", *value}});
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

}  // namespace finflow
