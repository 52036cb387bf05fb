#include "report/fit/fit_output.hpp"

#include <nlohmann/json.hpp>

#include "base/table/csv_table.hpp"
#include "input/source/correlation_file.hpp"
#include "report/fit/fit_report.hpp"

namespace finflow {
namespace {

Json deviations_json(const Deviations& deviations) {
  Json json{{"points", deviations.points}};
  for (const auto& [key, figure] : deviation_keys) {
    if (deviations.points > 0) json[key] = deviations.*figure;
  }
  return json;
}

void store_columns(Json& json, const ColumnReadings& columns) {
  for (const auto& [name, reading] : columns) json["columns"][name] = sentence(reading);
}

Json interval_json(const Interval& interval) { return {interval.low, interval.high}; }

void add_shape_json(Json& json, const Regression& fit) {
  const PowerLaw& law = fit.law;
  if (!law.terms.empty()) json["references"] = law.references;
  for (std::size_t t = 0; t < law.terms.size(); ++t) {
    Json term{{"groups", law.terms[t].groups}, {"coefficient", law.terms[t].coefficient}};
    if (t < fit.intervals.terms.size()) term["interval"] = interval_json(fit.intervals.terms[t]);
    json["terms"].push_back(term);
  }
  if (law.branch) {
    json["break"] = {{"group", law.branch->group},
                     {"at", law.branch->at},
                     {"at_interval", interval_json(fit.intervals.branch_at)},
                     {"coefficient_above", law.coefficient_above()},
                     {"exponent_above", law.branch->exponent_above},
                     {"exponent_above_interval", interval_json(fit.intervals.exponent_above)}};
  }
}

Json regression_json(const Regression& fit) {
  Json json{{"coefficient", fit.law.coefficient},
            {"exponents", fit.law.exponents},
            {"coefficient_interval", interval_json(fit.intervals.coefficient)},
            {"exponent_intervals", Json::array()}};
  for (const Interval& interval : fit.intervals.exponents)
    json["exponent_intervals"].push_back(interval_json(interval));
  add_shape_json(json, fit);
  json.update(deviations_json(fit.fitted));
  json["cross_validation"] = deviations_json(fit.cross_validated);
  json["cross_validation"]["method"] = fit.cross_validation;
  return json;
}

// All laws with their ranges, as the contents of a .txt, .tex, .py or .c file.
std::string formula_file(const FittedCorrelation& correlation, Notation notation) {
  if (notation == Notation::latex) {
    Page page{Display()};
    for (const FittedLaw& law : correlation.laws) add_law_for_paper(page, law);
    return "% Needs \\usepackage{amsmath}.\n\n" + latex_text(page);
  }
  std::string text = notation == Notation::python ? "import math\n"
                     : notation == Notation::c    ? "#include <math.h>\n"
                                                  : "";
  for (const FittedLaw& law : correlation.laws)
    text += (text.empty() ? "" : "\n") + annotated_formula(law, notation) + "\n";
  return text;
}

}  // namespace

Json law_json(const FittedLaw& law) {
  const Regression& fit = law.regression;
  Json json{{"response", law.response}, {"form", fit_form_names().at(static_cast<std::size_t>(law.form))}};
  for (const Expression& group : law.groups) json["groups"].push_back(group.text());
  json["fixed_groups"] = law.fixed_groups;
  json.update(regression_json(fit));
  if (law.with_end_losses) json["with_end_losses"] = regression_json(*law.with_end_losses);
  json["data"] = law.data;
  json["conditions"] = law.conditions;
  json["valid_range"] = Json::object();
  for (const ValidRange& range : law.ranges)
    json["valid_range"][range.quantity.text()] = {range.min, range.max};
  json["definitions"] = Json::object();
  std::vector<std::string> names = law.variables();
  names.insert(names.begin(), law.response);
  for (const std::string& name : names) {
    json["definitions"][name] = column_definition(name).value_or("as in " + law.data);
  }
  const std::optional<Diagnostic> length = law.re_length_note();
  for (const auto& entry : json["definitions"].items()) {
    const std::string key = column_key(entry.key());
    if ((key == "re" || key == "nu") && law.re_length() != "reference")
      entry.value() = length ? sentence(*length) : "";
  }
  json["formula"] = {{"text", formula(law, Notation::text)},
                     {"latex", formula(law, Notation::latex)},
                     {"python", formula(law, Notation::python)},
                     {"c", formula(law, Notation::c)}};
  store_columns(json, law.columns);
  store_warnings(json, fit.warnings);
  return json;
}

std::string correlation_text(const FittedCorrelation& correlation) {
  Json json{{"format", correlation_format_name},
            {"format_version", correlation_format_version},
            {"name", correlation.name},
            {"fits", Json::array()}};
  for (const FittedLaw& law : correlation.laws) json["fits"].push_back(law_json(law));
  return json_text(json);
}

Json test_json(const TableFit& test) {
  Json json{{"response", test.law.response}};
  store_columns(json, test.comparison.columns);
  store_warnings(json, test.comparison.notes);
  json.update(deviations_json(test.comparison.deviations));
  return json;
}

void stage_correlation_files(StagedFiles& staged, const FittedCorrelation& correlation,
                             const std::filesystem::path& folder, const std::string& name) {
  staged.add(folder / (name + ".json"), correlation_text(correlation));
  for (const auto& [extension, notation] : {std::pair{".txt", Notation::text},
                                            {".tex", Notation::latex},
                                            {".py", Notation::python},
                                            {".c", Notation::c}}) {
    staged.add(folder / (name + extension), formula_file(correlation, notation));
  }
}

}  // namespace finflow
