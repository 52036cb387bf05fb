#include "input/study/fit_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/io/words.hpp"
#include "base/units/units.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow {
namespace {

std::size_t position_of_group(const PlacedText& wanted, const std::vector<Expression>& groups) {
  const Expression sought(wanted.text, wanted.place);
  std::vector<std::string> known(groups.size());
  std::ranges::transform(groups, known.begin(), &Expression::text);
  auto found = static_cast<std::size_t>(std::ranges::find(known, sought.text()) - known.begin());
  const auto is_like = [&](const Expression& group) { return group.is_like(sought); };
  if (found == groups.size()) found = std::ranges::find_if(groups, is_like) - groups.begin();
  if (found == groups.size())
    throw InputError(wanted.place, "unknown_group"_code,
                     {{"given", sought.text()}, {"known", alternatives(known)}});
  return found;
}

// As FittedLaw::re_length() gives it.
std::string parse_re_length(const PlacedText& given) {
  const auto& [text, place] = given;
  if (text.find_first_of("0123456789") != std::string::npos) {
    const double length = parse_quantity(text, Quantity::length, place);
    if (!(length > 0)) throw InputError(place, "must_be_positive"_code, {{"given", text}});
    return fmt::format("{}", length);
  }
  std::vector<std::string> keys{"hydraulic_diameter"};
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.quantity == Quantity::length && parameter.form == mesh::Parameter::Form::measure)
      keys.push_back(parameter.key);
  }
  for (const std::string& key : {column_key(text) + "_diameter", column_key(text)}) {
    if (std::ranges::count(keys, key) > 0) return key;
  }
  throw InputError(place, "unknown_re_length"_code, {{"given", text}, {"known", alternatives(keys)}});
}

}  // namespace

std::size_t word_position(const PlacedText& word, const std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, lower_case(word.text));
  if (found == words.end())
    throw InputError(word.place, "unknown_word"_code,
                     {{"given", word.text}, {"hint", suggestion(word.text, words)}});
  return found - words.begin();
}

std::pair<PlacedText, double> parse_fixed_exponent(const PlacedText& setting) {
  const auto& [text, place] = setting;
  const std::size_t equals = text.rfind('=');
  if (equals == std::string::npos) throw InputError(place, "no_exponent_given"_code, {{"given", text}});
  return {{text.substr(0, equals), place},
          parse_quantity(text.substr(equals + 1), Quantity::dimensionless, place)};
}

std::vector<Expression> parse_expression_list(const PlacedText& list) {
  std::vector<Expression> expressions;
  for (const std::string& text : split_expression_list(list.text)) {
    if (expressions.emplace_back(text, list.place).names().empty()) {
      throw InputError(list.place, "expression_without_column"_code, {{"expression", text}});
    }
  }
  return expressions;
}

std::string checked_file_stem(const PlacedText& name) {
  if (name.text.empty() || name.text.starts_with('.') ||
      name.text.find_first_of("/\\") != std::string::npos || name.text == "report" || name.text == "result") {
    throw InputError(name.place, "unusable_fit_name"_code, {{"given", name.text}});
  }
  return name.text;
}

RegressionModel regression_model(const FitPlan& plan, const std::vector<Expression>& groups) {
  if (groups.size() > max_fit_groups) {
    throw InputError({.key = "power"}, "too_many_groups"_code,
                     {{"count", groups.size()}, {"most", max_fit_groups}});
  }
  RegressionModel model{.form = plan.form, .groups = {}};
  for (const Expression& group : groups) model.groups.push_back({group.text(), {}});
  for (const auto& [group, exponent] : plan.fixed_exponents) {
    model.groups[position_of_group(group, groups)].fixed_exponent = exponent;
  }
  if (plan.break_group) {
    if (plan.form != FitForm::two_branch) {
      throw InputError(plan.break_group->place, "break_without_branches"_code);
    }
    model.break_group = position_of_group(*plan.break_group, groups);
  }
  return model;
}

UnitLookup units_for_column(const CsvColumn& column) {
  using enum Quantity;
  const Quantity thermal = names_a_difference(column_key(column.name)) ? temperature_difference : temperature;
  return [thermal](std::string_view spelling) -> std::optional<Unit> {
    for (const Quantity quantity : {dimensionless, length, area, thermal, angle, pressure, velocity,
                                    mass_flow, volume_flow, power, time, density, viscosity, conductivity,
                                    specific_heat, heat_transfer_coefficient, area_resistance}) {
      if (const std::optional<Unit> unit = find_unit(spelling, quantity)) return unit;
    }
    return std::nullopt;
  };
}

std::vector<TableFit> run_fit_plan(const FitPlan& plan, const CsvTable& table) {
  const std::vector<Expression> groups = plan.groups.empty() ? varying_inputs(table, plan.rows) : plan.groups;
  if (groups.empty()) {
    throw InputError({table.file}, "nothing_varies_to_fit"_code);
  }
  const RegressionModel model = regression_model(plan, groups);
  std::vector<TableFit> fits;
  fits.reserve(plan.responses.size());
  for (const Expression& response : plan.responses) {
    fits.push_back(fit_table(table, {response, groups, model, plan.rows}));
    if (!plan.re_length) continue;
    FittedLaw& law = fits.back().law;
    if (law.re_length()) throw InputError(plan.re_length->place, "re_length_is_known"_code);
    law.conditions["re_length"] = parse_re_length(*plan.re_length);
  }
  return fits;
}

std::vector<TableFit> test_fit_plan(const FitPlan& plan, const FittedCorrelation& correlation,
                                    const CsvTable& table) {
  std::vector<FittedLaw> laws = plan.responses.empty() ? correlation.laws : std::vector<FittedLaw>();
  for (const Expression& response : plan.responses) {
    const FittedLaw* law = correlation.find({lower_case(response.text())});
    if (law == nullptr)
      throw InputError({correlation.file}, "no_fit_of_response"_code, {{"response", response.text()}});
    laws.push_back(*law);
  }
  std::vector<TableFit> tests;
  tests.reserve(laws.size());
  for (const FittedLaw& law : laws) tests.push_back({law, compare_with_table(law, table, plan.rows)});
  return tests;
}

}  // namespace finflow
