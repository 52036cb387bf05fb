#include "correlations/fit/table_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <regex>
#include <set>

#include "base/io/words.hpp"
#include "correlations/correlation.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

// The columns that every surface on round tubes has, in the order in which a formula shows them.
constexpr std::array common_inputs{"re",
                                   "rows",
                                   "tube_diameter_m",
                                   "fin_pitch_m",
                                   "transverse_pitch_m",
                                   "longitudinal_pitch_m",
                                   "fin_thickness_m",
                                   "fin_conductivity_w_mk"};

// Those of other tubes, and each kind's own. The transverse pitch stands for the fin height.
std::vector<std::string> special_inputs() {
  std::vector<std::string> columns{"tube_depth_m", "tube_thickness_m"};
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.seen_by_air && parameter.member == nullptr && parameter.form != mesh::Parameter::Form::word)
      columns.push_back(parameter.column());
  }
  return columns;
}

bool has_columns_of(const CsvTable& table, const Expression& quantity) {
  return std::ranges::all_of(quantity.names(), [&](const std::string& name) { return table.find(name); });
}

// Nothing if the table lacks one of its columns, or no row has a value.
std::optional<ValidRange> covered_range(const Expression& quantity, const CsvTable& table,
                                        UsableRows& usable) {
  if (!has_columns_of(table, quantity)) return std::nullopt;
  DataColumn values = usable.values(quantity);
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return std::nullopt;
  return ValidRange{quantity, std::ranges::min(values), std::ranges::max(values)};
}

std::vector<Expression> with_response(std::vector<Expression> groups, const Expression& response) {
  groups.push_back(response);
  return groups;
}

// A power of a Celsius or Fahrenheit temperature means nothing, so t_degc in a product becomes t_k. Where the
// expression adds or subtracts, the user may have converted it.
Expression in_kelvin(const Expression& expression, const CsvTable& table, const RowChoice& rows) {
  std::string text = expression.text();
  if (!rows.units || std::regex_search(text, std::regex(R"(\+|[^^(*/]-)"))) return expression;
  for (const std::string& name : expression.names()) {
    const CsvColumn* column = table.find(name);
    if (column == nullptr || !column->is_named_with_unit(name)) continue;
    if (rows.units(*column)(column->unit).value_or(Unit{}).offset == 0) continue;
    const std::regex whole_name(R"((^|[-*/^(, ]))" + name + R"((?=$|[*/^), ]))");
    text = std::regex_replace(text, whole_name, "$01" + column_key(column->bare_name()) + "_k");
  }
  return text == expression.text() ? expression : Expression(text);
}

std::vector<Expression> in_kelvin(std::vector<Expression> groups, const CsvTable& table,
                                  const RowChoice& rows) {
  for (Expression& group : groups) group = in_kelvin(group, table, rows);
  return groups;
}

// `ratios` are the logarithms of the predicted values over the given ones, by sample.
void note_far_points(const std::map<std::size_t, double>& ratios, bool by_other_rows,
                     const std::vector<int>& lines, Diagnostics& notes) {
  if (ratios.empty()) return;
  std::vector<int> far;
  for (const auto& point : ratios) far.push_back(lines[point.first]);
  const auto worst =
      std::ranges::max_element(ratios, {}, [](const auto& point) { return std::abs(point.second); });
  notes.push_back({"rows_far_off_fit"_code,
                   {{"lines", table_lines(far)},
                    {"line", lines[worst->first]},
                    {"basis", by_other_rows},
                    {"ratio", std::exp(worst->second)}}});
}

LogSamples log_samples(UsableRows& usable, const Expression& response,
                       const std::vector<Expression>& groups) {
  LogSamples samples{.groups = {}, .response = usable.logarithms(response)};
  for (const Expression& group : groups) samples.groups.push_back(usable.logarithms(group));
  return samples;
}

// A fit holds only for the coils that it saw, so every dimension in the table bounds it, used or not.
std::vector<ValidRange> covered_ranges(const FittedLaw& law, const CsvTable& table, UsableRows& usable) {
  std::vector<Expression> quantities;
  std::set<const CsvColumn*> columns;
  const auto add_if_in_table = [&](const std::string& name) {
    const CsvColumn* column = table.find(name);
    if (column != nullptr && columns.insert(column).second) quantities.emplace_back(name);
  };
  for (const std::string& name : law.variables()) add_if_in_table(name);
  std::set<std::string> inputs(common_inputs.begin(), common_inputs.end());
  inputs.insert("prandtl");
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.seen_by_air && parameter.form != mesh::Parameter::Form::word)
      inputs.insert(parameter.column());
  }
  for (const std::string& name : inputs) add_if_in_table(name);
  for (const Expression& group : law.groups) {
    if (group.names().size() > 1) quantities.push_back(group);
  }
  std::vector<ValidRange> ranges;
  for (const Expression& quantity : quantities) {
    if (const auto range = covered_range(quantity, table, usable)) ranges.push_back(*range);
  }
  return ranges;
}

std::map<std::string, std::string> shared_conditions(const CsvTable& table,
                                                     const std::vector<std::size_t>& rows) {
  std::map<std::string, std::string> conditions;
  std::vector<std::string> names{"type",       "layout",          "tube_shape", "method",
                                 "resolution", "program_version", "properties"};
  if (table.find("properties") != nullptr)
    names.insert(names.end(), {"inlet_temperature_k", "wall_temperature_k"});
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.form == mesh::Parameter::Form::word) names.push_back(parameter.key);
  }
  for (const std::string& name : names) {
    const CsvColumn* column = table.find(name);
    if (column == nullptr) continue;
    const std::string& first = column->cells[rows.front()];
    if (!first.empty() &&
        std::ranges::all_of(rows, [&](std::size_t row) { return column->cells[row] == first; })) {
      conditions[name] = lower_case(first);
    }
  }
  // Runs with constant properties leave that cell empty.
  if (const CsvColumn* column = table.find("properties");
      column != nullptr &&
      std::ranges::any_of(rows, [&](std::size_t row) { return column->cells[row] == "variable"; }))
    conditions.emplace("properties", "mixed");
  // A word that no case gave has no column, and is the usual one.
  for (const mesh::SurfaceKind& kind : mesh::surface_kinds()) {
    if (!conditions.contains("type") || conditions.at("type") != kind.name) continue;
    for (const mesh::Parameter& parameter : kind.parameters) {
      if (!parameter.choices.empty() && table.find(parameter.key) == nullptr)
        conditions[parameter.key] = parameter.choices.front();
    }
  }
  return conditions;
}

// A rating needs the whole pressure drop, and the runs know their end losses better than any formula.
std::optional<Regression> fit_with_end_losses(const CsvTable& table, UsableRows& usable,
                                              const RegressionModel& model, LogSamples samples) {
  const std::string response = lower_case(model.place.key);
  if (response != "f_fanning" && response != "f_collar" && response != "f") return std::nullopt;
  if (table.find("dp_total_pa") == nullptr || table.find("dp_core_pa") == nullptr) return std::nullopt;
  const DataColumn ratios = usable.values(Expression("dp_total_pa/dp_core_pa"));
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    samples.response[i] += std::log(ratios[i]);
    if (!std::isfinite(samples.response[i])) return std::nullopt;
  }
  return regress(model, samples);
}

Comparison compare_samples(const PowerLaw& law, const LogSamples& samples, const CsvTable& table,
                           const UsableRows& usable) {
  Comparison comparison;
  const DataColumn ratios = log_ratios(law, samples);
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    comparison.lines.push_back(table.lines[usable.rows()[i]]);
    comparison.given.push_back(std::exp(samples.response[i]));
    comparison.predicted.push_back(std::exp(samples.response[i] + ratios[i]));
  }
  comparison.in_range.assign(ratios.size(), true);
  comparison.deviations = summarise_deviations(ratios);
  comparison.notes = usable.notes();
  comparison.columns = usable.readings();
  return comparison;
}

}  // namespace

TableFit fit_table(const CsvTable& table, TableFitRequest request) {
  request.response = in_kelvin(request.response, table, request.rows);
  request.groups = in_kelvin(request.groups, table, request.rows);
  UsableRows usable(table, request.rows, with_response(request.groups, request.response));
  const LogSamples samples = log_samples(usable, request.response, request.groups);
  RegressionModel model = request.model;
  model.place = {.file = table.file, .key = request.response.text()};
  FittedLaw law;
  law.columns = usable.readings();
  try {
    law.regression = regress(model, samples);
  } catch (const InputError& error) {
    if (usable.notes().empty()) throw;
    throw InputError(model.place, "rows_do_not_decide_fit"_code,
                     {{"cause", error.diagnostic}, {"notes", usable.notes()}});
  }
  law.response = request.response.text();
  law.form = model.form;
  law.groups = request.groups;
  for (std::size_t g = 0; g < model.groups.size(); ++g) {
    if (model.groups[g].fixed_exponent) law.fixed_groups.push_back(g);
  }
  law.data = std::filesystem::path(table.file).filename().string();
  law.ranges = covered_ranges(law, table, usable);
  law.conditions = shared_conditions(table, usable.rows());
  // finflow wrote the table itself.
  if (table.find("format_version") != nullptr) law.conditions["re_length"] = "reference";
  law.with_end_losses = fit_with_end_losses(table, usable, model, samples);
  law.regression.warnings.insert(law.regression.warnings.begin(), usable.notes().begin(),
                                 usable.notes().end());
  const Comparison comparison = compare_samples(law.regression.law, samples, table, usable);
  note_far_points(law.regression.far_points, law.regression.far_from_the_rest, comparison.lines,
                  law.regression.warnings);
  return {law, comparison};
}

std::vector<Expression> varying_inputs(const CsvTable& table, const RowChoice& rows) {
  constexpr double rounding_spread = 1e-3;
  UsableRows usable(table, rows, {});
  const auto spread = [&](const std::string& text) {
    const auto range = covered_range(Expression(text), table, usable);
    return range ? range->max / range->min - 1 : 0;
  };
  std::vector<Expression> groups;
  for (const char* name : common_inputs) {
    if (spread(name) > rounding_spread) groups.emplace_back(name);
  }
  if (spread("collar_diameter_m/(tube_diameter_m + 2*fin_thickness_m)") > rounding_spread &&
      spread("collar_diameter_m") > rounding_spread) {
    groups.emplace_back("collar_diameter_m");
  }
  for (const std::string& name : special_inputs()) {
    // The longitudinal pitch of a lone finned tube is its fin diameter.
    const auto follows = [&](const Expression& group) {
      return spread(name + "/" + group.text()) <= rounding_spread;
    };
    if (spread(name) > rounding_spread && std::ranges::none_of(groups, follows)) groups.emplace_back(name);
  }
  if (spread("prandtl") > prandtl_band) groups.emplace_back("prandtl");
  return groups;
}

Comparison compare_with_table(const FittedLaw& law, const CsvTable& table, const RowChoice& rows) {
  const Expression response = in_kelvin(Expression(law.response), table, rows);
  const std::vector<Expression> groups = in_kelvin(law.groups, table, rows);
  UsableRows usable(table, rows, with_response(groups, response));
  if (usable.rows().empty()) {
    throw InputError({.file = table.file, .key = law.response}, "no_row_to_compare"_code,
                     {{"notes", usable.notes()}});
  }
  const LogSamples samples = log_samples(usable, response, groups);
  Comparison comparison = compare_samples(law.regression.law, samples, table, usable);
  note_far_points(grossly_off(log_ratios(law.regression.law, samples)), false, comparison.lines,
                  comparison.notes);
  for (const ValidRange& range : law.ranges) {
    if (!has_columns_of(table, range.quantity)) continue;
    const DataColumn values = usable.values(in_kelvin(range.quantity, table, rows));
    std::vector<int> lines;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!(excess_over_range(values[i], range.bounds()[0], range.bounds()[1]) > range_rounding)) continue;
      comparison.in_range[i] = false;
      lines.push_back(comparison.lines[i]);
    }
    if (!lines.empty()) {
      const auto [name, as] = shown_key(range.quantity.text());
      comparison.notes.push_back({"rows_outside_fitted_range"_code,
                                  {{"quantity", name},
                                   {"min", range.min, as},
                                   {"max", range.max, as},
                                   {"lines", table_lines(lines)}}});
    }
  }
  return comparison;
}

}  // namespace finflow
