#include "input/study/fit_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/io/words.hpp"
#include "base/units/units.hpp"

namespace finflow {
namespace {

std::size_t position_of_group(const PlacedText& wanted, const std::vector<Expression>& groups) {
  const auto canonical = [](const Expression& group) { return lower_case(group.render(Notation::text)); };
  const Expression sought(wanted.text, wanted.place);
  std::vector<std::string> known;
  known.reserve(groups.size());
  for (const Expression& group : groups) known.push_back(group.text());
  auto found = static_cast<std::size_t>(std::ranges::find(known, sought.text()) - known.begin());
  if (found == groups.size())
    found = std::ranges::find(groups, canonical(sought), canonical) - groups.begin();
  if (found == groups.size()) {
    throw InputError(wanted.place, fmt::format("'{}' is not one of the groups", sought.text()),
                     "write " + listed(known));
  }
  return found;
}

bool names_a_difference(const std::string& name) {
  const std::string key = column_key(name);
  return std::ranges::any_of(std::array{"dt", "d_t", "delta", "lmtd", "Δ", "∆"},
                             [&](const char* start) { return key.starts_with(start); }) ||
         key.find("diff") != std::string::npos;
}

}  // namespace

std::vector<Expression> parse_expression_list(const PlacedText& list) {
  std::vector<Expression> expressions;
  for (const std::string& text : split_expression_list(list.text)) {
    if (expressions.emplace_back(text, list.place).names().empty()) {
      throw InputError(list.place, fmt::format("'{}' uses no column", text));
    }
  }
  return expressions;
}

std::string checked_file_stem(const PlacedText& name) {
  if (name.text.empty() || name.text.starts_with('.') ||
      name.text.find_first_of("/\\") != std::string::npos || name.text == "report" || name.text == "result") {
    throw InputError(name.place, fmt::format("\"{}\" cannot name the correlation's files", name.text),
                     "use a plain word other than report and result");
  }
  return name.text;
}

RegressionModel regression_model(const FitPlan& plan, const std::vector<Expression>& groups) {
  if (groups.size() > max_fit_groups) {
    throw InputError({.key = "power"},
                     fmt::format("{} groups; the limit is {}", groups.size(), max_fit_groups));
  }
  RegressionModel model{.form = plan.form, .groups = {}};
  for (const Expression& group : groups) model.groups.push_back({group.text(), {}});
  for (const auto& [group, exponent] : plan.fixed_exponents) {
    model.groups[position_of_group(group, groups)].fixed_exponent = exponent;
  }
  if (plan.break_group) {
    if (plan.form != FitForm::two_branch) {
      throw InputError(plan.break_group->place, "only the two-branch form has a break", "choose that form");
    }
    model.break_group = position_of_group(*plan.break_group, groups);
  }
  return model;
}

UnitLookup units_for_column(const CsvColumn& column) {
  using enum Quantity;
  const Quantity thermal = names_a_difference(column.name) ? temperature_difference : temperature;
  return [thermal](std::string_view spelling) -> std::optional<SiConversion> {
    for (const Quantity quantity : {dimensionless, length, area, thermal, angle, pressure, velocity,
                                    mass_flow, volume_flow, power, time, density, viscosity, conductivity,
                                    specific_heat, heat_transfer_coefficient, area_resistance}) {
      if (const std::optional<Unit> unit = find_unit(spelling, quantity))
        return {{unit->factor, unit->offset}};
    }
    return std::nullopt;
  };
}

std::vector<TableFit> run_fit_plan(const FitPlan& plan, const CsvTable& table) {
  const std::vector<Expression> groups = plan.groups.empty() ? varying_inputs(table, plan.rows) : plan.groups;
  if (groups.empty()) {
    throw InputError({table.file}, "neither re nor a dimension varies between the usable rows",
                     "name the groups to fit");
  }
  const RegressionModel model = regression_model(plan, groups);
  std::vector<TableFit> fits;
  fits.reserve(plan.responses.size());
  for (const Expression& response : plan.responses) {
    fits.push_back(fit_table(table, {response, groups, model, plan.rows}));
  }
  return fits;
}

}  // namespace finflow
