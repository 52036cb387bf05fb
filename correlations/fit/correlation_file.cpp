#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "base/io/json_limits.hpp"
#include "base/io/text_file.hpp"
#include "base/table/csv_table.hpp"
#include "correlations/fit/correlation.hpp"
#include "report/fit/formula.hpp"

namespace finflow {
namespace {

using LawJson = nlohmann::ordered_json;

constexpr const char* correlation_format_name = "finflow-correlation";

LawJson interval_json(const Interval& interval) { return {interval.low, interval.high}; }

LawJson intervals_json(const std::vector<Interval>& intervals) {
  LawJson list = LawJson::array();
  for (const Interval& interval : intervals) list.push_back(interval_json(interval));
  return list;
}

void add_shape_json(LawJson& json, const Regression& fit) {
  const PowerLaw& law = fit.law;
  if (!law.terms.empty()) json["references"] = law.references;
  for (std::size_t t = 0; t < law.terms.size(); ++t) {
    LawJson term{{"groups", law.terms[t].groups}, {"coefficient", law.terms[t].coefficient}};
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

LawJson regression_json(const Regression& fit) {
  LawJson json{{"coefficient", fit.law.coefficient},
               {"exponents", fit.law.exponents},
               {"coefficient_interval", interval_json(fit.intervals.coefficient)},
               {"exponent_intervals", intervals_json(fit.intervals.exponents)}};
  add_shape_json(json, fit);
  json.update(deviations_json(fit.fitted));
  json["cross_validation"] = deviations_json(fit.cross_validated);
  json["cross_validation"]["method"] = fit.cross_validation;
  return json;
}

// The readers below throw std::invalid_argument, or the JSON library's own exceptions.
void require_in_file(bool condition, const char* problem) {
  if (!condition) throw std::invalid_argument(problem);
}

double number_or_nan(const LawJson& json, const char* key) {
  return json.contains(key) && json[key].is_number() ? json[key].get<double>()
                                                     : std::numeric_limits<double>::quiet_NaN();
}

Interval read_interval(const LawJson& json) {
  const auto end = [&](std::size_t i) {
    return json.is_array() && json.at(i).is_number() ? json[i].get<double>() : NAN;
  };
  return {end(0), end(1)};
}

Deviations read_deviations(const LawJson& json) {
  return {.points = json.value("points", std::size_t{0}),
          .mean = number_or_nan(json, "mean_deviation"),
          .max = number_or_nan(json, "max_deviation"),
          .rms = number_or_nan(json, "rms_deviation"),
          .bias = number_or_nan(json, "bias"),
          .within_5_percent = number_or_nan(json, "within_5_percent"),
          .within_10_percent = number_or_nan(json, "within_10_percent"),
          .within_15_percent = number_or_nan(json, "within_15_percent")};
}

void read_shape(const LawJson& json, Regression& fit) {
  PowerLaw& law = fit.law;
  const auto group_index = [&](const LawJson& index) {
    require_in_file(index.is_number_unsigned() && index.get<std::size_t>() < law.exponents.size(),
                    "a term or the break names a group that does not exist");
    return index.get<std::size_t>();
  };
  for (const LawJson& entry : json.value("terms", LawJson::array())) {
    LogTerm term{.groups = {}, .coefficient = entry.at("coefficient").get<double>()};
    for (const LawJson& index : entry.at("groups")) term.groups.push_back(group_index(index));
    law.terms.push_back(term);
    fit.intervals.terms.push_back(read_interval(entry.value("interval", LawJson())));
  }
  if (!law.terms.empty()) {
    law.references = json.at("references").get<std::vector<double>>();
    require_in_file(law.references.size() == law.exponents.size() && std::ranges::min(law.references) > 0,
                    "'references' needs one positive value for each group");
  }
  if (json.contains("break")) {
    const LawJson& branch = json["break"];
    law.branch = {group_index(branch.at("group")), branch.at("at").get<double>(),
                  branch.at("exponent_above").get<double>()};
    require_in_file(law.branch->at > 0, "the break must be at a positive value");
    fit.intervals.branch_at = read_interval(branch.value("at_interval", LawJson()));
    fit.intervals.exponent_above = read_interval(branch.value("exponent_above_interval", LawJson()));
  }
}

Regression read_regression(const LawJson& json, std::size_t groups) {
  Regression fit;
  fit.law.coefficient = json.at("coefficient").get<double>();
  fit.law.exponents = json.at("exponents").get<std::vector<double>>();
  require_in_file(fit.law.coefficient > 0, "'coefficient' must be positive");
  require_in_file(groups > 0 && fit.law.exponents.size() == groups,
                  "'exponents' needs one value for each group");
  read_shape(json, fit);
  fit.intervals.coefficient = read_interval(json.value("coefficient_interval", LawJson()));
  for (const LawJson& interval : json.value("exponent_intervals", LawJson::array())) {
    fit.intervals.exponents.push_back(read_interval(interval));
  }
  require_in_file(fit.intervals.exponents.size() <= groups, "'exponent_intervals' has too many entries");
  fit.fitted = read_deviations(json);
  const LawJson validation = json.value("cross_validation", LawJson::object());
  fit.cross_validated = read_deviations(validation);
  fit.cross_validation = validation.value("method", "");
  fit.warnings = json.value("warnings", std::vector<std::string>());
  return fit;
}

FittedLaw read_law(const LawJson& json, const std::string& file) {
  FittedLaw law;
  law.response = Expression(json.at("response").get<std::string>(), {.file = file, .key = "response"}).text();
  const std::vector<std::string>& forms = fit_form_names();
  const auto form = std::ranges::find(forms, json.value("form", forms.front()));
  require_in_file(form != forms.end(), "'form' must be power, two-branch or auto");
  law.form = static_cast<FitForm>(form - forms.begin());
  for (const LawJson& group : json.at("groups")) {
    law.groups.emplace_back(group.get<std::string>(), Place{.file = file, .key = "groups"});
  }
  law.regression = read_regression(json, law.groups.size());
  const LawJson ranges = json.value("valid_range", LawJson::object());
  for (const auto& range : ranges.items()) {
    law.ranges.push_back({Expression(range.key(), {.file = file, .key = "valid_range"}),
                          range.value().at(0).get<double>(), range.value().at(1).get<double>()});
  }
  law.conditions = json.value("conditions", law.conditions);
  law.fixed_groups = json.value("fixed_groups", law.fixed_groups);
  law.data = json.value("data", "");
  if (json.contains("with_end_losses"))
    law.with_end_losses = read_regression(json["with_end_losses"], law.groups.size());
  return law;
}

}  // namespace

nlohmann::ordered_json deviations_json(const Deviations& deviations) {
  if (deviations.points == 0) return {{"points", 0}};
  return {{"points", deviations.points},
          {"mean_deviation", deviations.mean},
          {"max_deviation", deviations.max},
          {"rms_deviation", deviations.rms},
          {"bias", deviations.bias},
          {"within_5_percent", deviations.within_5_percent},
          {"within_10_percent", deviations.within_10_percent},
          {"within_15_percent", deviations.within_15_percent}};
}

nlohmann::ordered_json law_json(const FittedLaw& law) {
  const Regression& fit = law.regression;
  LawJson json{{"response", law.response}, {"form", fit_form_names().at(static_cast<std::size_t>(law.form))}};
  for (const Expression& group : law.groups) json["groups"].push_back(group.text());
  json["fixed_groups"] = law.fixed_groups;
  json.update(regression_json(fit));
  if (law.with_end_losses) json["with_end_losses"] = regression_json(*law.with_end_losses);
  json["data"] = law.data;
  json["conditions"] = law.conditions;
  json["valid_range"] = LawJson::object();
  for (const ValidRange& range : law.ranges)
    json["valid_range"][range.quantity.text()] = {range.min, range.max};
  json["definitions"] = LawJson::object();
  std::vector<std::string> names = law.variables();
  names.insert(names.begin(), law.response);
  for (const std::string& name : names) {
    json["definitions"][name] = column_definition(name).value_or("as in " + law.data);
  }
  for (const auto& entry : json["definitions"].items()) {
    const std::string key = column_key(entry.key());
    if ((key == "re" || key == "nu") && law.re_length() != "reference") entry.value() = law.re_length_text();
  }
  json["formula"] = {{"text", formula(law, Notation::text)},
                     {"latex", formula(law, Notation::latex)},
                     {"python", formula(law, Notation::python)},
                     {"c", formula(law, Notation::c)}};
  json["warnings"] = fit.warnings;
  return json;
}

std::string correlation_text(const FittedCorrelation& correlation) {
  LawJson json{{"format", correlation_format_name},
               {"format_version", correlation_format_version},
               {"name", correlation.name},
               {"fits", LawJson::array()}};
  for (const FittedLaw& law : correlation.laws) json["fits"].push_back(law_json(law));
  return json.dump(2, ' ', false, LawJson::error_handler_t::replace) + "\n";
}

FittedCorrelation parse_correlation(const std::string& text, const std::string& file) {
  const char* const remedy = "write it again with finflow fit";
  require_json_within_limits(text, file);
  try {
    const LawJson json = LawJson::parse(text);
    require_in_file(json.is_object() && json.value("format", "") == correlation_format_name,
                    R"(it lacks "format": "finflow-correlation")");
    if (const int version = json.at("format_version").get<int>(); version > correlation_format_version) {
      throw InputError(
          {.file = file, .key = "format_version"},
          fmt::format("is {}, and this program reads up to {}", version, correlation_format_version),
          "use a newer finflow");
    }
    FittedCorrelation correlation{.name = json.value("name", ""), .laws = {}, .file = file};
    for (const LawJson& law : json.at("fits")) correlation.laws.push_back(read_law(law, file));
    require_in_file(!correlation.laws.empty(), "'fits' is empty");
    return correlation;
  } catch (const InputError&) {
    throw;
  } catch (const std::invalid_argument& error) {
    throw InputError({file}, fmt::format("not a valid correlation file: {}", error.what()), remedy);
  } catch (const LawJson::exception& error) {
    const std::string_view message = error.what();
    throw InputError({file},
                     fmt::format("not a valid correlation file: {}", message.substr(message.find(' ') + 1)),
                     remedy);
  }
}

FittedCorrelation load_correlation(const std::filesystem::path& file) {
  return parse_correlation(read_text_file(file, 4 * mebibyte), file.string());
}

}  // namespace finflow
