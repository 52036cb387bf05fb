#include "input/source/correlation_file.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/diagnostic/json.hpp"
#include "base/io/text_file.hpp"
#include "input/source/uncoded_warnings.hpp"

namespace finflow {
namespace {

// The readers throw this Error, or the JSON library's own exceptions.
void require_in_file(bool condition, const Code& code, const char* key = "") {
  if (!condition) throw Error(code, {{"entry", key}});
}

Interval read_interval(const Json& json) {
  const auto end = [&](std::size_t i) {
    return json.is_array() && json.at(i).is_number() ? json[i].get<double>() : NAN;
  };
  return {end(0), end(1)};
}

Deviations read_deviations(const Json& json) {
  Deviations deviations{.points = json.value("points", std::size_t{0})};
  for (const auto& [key, figure] : deviation_keys)
    deviations.*figure = json.value(key, Json()).is_number() ? json[key].get<double>() : NAN;
  return deviations;
}

void read_shape(const Json& json, Regression& fit) {
  PowerLaw& law = fit.law;
  const auto group_index = [&](const Json& index) {
    require_in_file(index.is_number_unsigned() && index.get<std::size_t>() < law.exponents.size(),
                    "stored_group_unknown"_code);
    return index.get<std::size_t>();
  };
  for (const Json& entry : json.value("terms", Json::array())) {
    LogTerm term{.groups = {}, .coefficient = entry.at("coefficient").get<double>()};
    for (const Json& index : entry.at("groups")) term.groups.push_back(group_index(index));
    law.terms.push_back(term);
    fit.intervals.terms.push_back(read_interval(entry.value("interval", Json())));
  }
  if (!law.terms.empty()) {
    law.references = json.at("references").get<std::vector<double>>();
    require_in_file(law.references.size() == law.exponents.size(), "stored_list_misfits_groups"_code,
                    "references");
    require_in_file(std::ranges::min(law.references) > 0, "stored_value_not_positive"_code, "references");
  }
  if (json.contains("break")) {
    const Json& branch = json["break"];
    law.branch = {group_index(branch.at("group")), branch.at("at").get<double>(),
                  branch.at("exponent_above").get<double>()};
    require_in_file(law.branch->at > 0, "stored_value_not_positive"_code, "break.at");
    fit.intervals.branch_at = read_interval(branch.value("at_interval", Json()));
    fit.intervals.exponent_above = read_interval(branch.value("exponent_above_interval", Json()));
  }
}

Regression read_regression(const Json& json, std::size_t groups) {
  Regression fit;
  fit.law.coefficient = json.at("coefficient").get<double>();
  fit.law.exponents = json.at("exponents").get<std::vector<double>>();
  require_in_file(fit.law.coefficient > 0, "stored_value_not_positive"_code, "coefficient");
  require_in_file(groups > 0 && fit.law.exponents.size() == groups, "stored_list_misfits_groups"_code,
                  "exponents");
  read_shape(json, fit);
  fit.intervals.coefficient = read_interval(json.value("coefficient_interval", Json()));
  for (const Json& interval : json.value("exponent_intervals", Json::array())) {
    fit.intervals.exponents.push_back(read_interval(interval));
  }
  require_in_file(fit.intervals.exponents.size() <= groups, "stored_list_misfits_groups"_code,
                  "exponent_intervals");
  fit.fitted = read_deviations(json);
  const Json validation = json.value("cross_validation", Json::object());
  fit.cross_validated = read_deviations(validation);
  fit.cross_validation = validation.value("method", "");
  fit.warnings = with_known_codes(stored_warnings(json));
  return fit;
}

FittedLaw read_law(const Json& json, const std::string& file) {
  FittedLaw law;
  law.response = Expression(json.at("response").get<std::string>(), {.file = file, .key = "response"}).text();
  const std::vector<std::string>& forms = fit_form_names();
  const auto form = std::ranges::find(forms, json.value("form", forms.front()));
  require_in_file(form != forms.end(), "stored_form_unknown"_code, "form");
  law.form = static_cast<FitForm>(form - forms.begin());
  for (const Json& group : json.at("groups")) {
    law.groups.emplace_back(group.get<std::string>(), Place{.file = file, .key = "groups"});
  }
  law.regression = read_regression(json, law.groups.size());
  const Json ranges = json.value("valid_range", Json::object());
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

FittedCorrelation parse_correlation(const std::string& text, const std::string& file) {
  require_json_within_limits(text, file);
  try {
    const Json json = Json::parse(text);
    require_in_file(json.is_object() && json.value("format", "") == correlation_format_name,
                    "stored_format_unknown"_code, "format");
    if (const int version = json.at("format_version").get<int>(); version > correlation_format_version) {
      throw InputError({.file = file, .key = "format_version"}, "newer_format"_code,
                       {{"version", version}, {"newest", correlation_format_version}});
    }
    FittedCorrelation correlation{.name = json.value("name", ""), .laws = {}, .file = file};
    for (const Json& law : json.at("fits")) correlation.laws.push_back(read_law(law, file));
    require_in_file(!correlation.laws.empty(), "stored_list_empty"_code, "fits");
    return correlation;
  } catch (const InputError&) {
    throw;
  } catch (const Error& error) {
    throw InputError({file}, "invalid_correlation_file"_code, {{"cause", error.diagnostic}});
  } catch (const Json::exception& error) {
    const std::string message = error.what();  // it opens with the exception's id
    throw InputError({file}, "invalid_correlation_file"_code,
                     {{"cause", quoted_text(message.substr(message.find(' ') + 1))}});
  }
}

FittedCorrelation load_correlation(const std::filesystem::path& file) {
  return parse_correlation(read_text_file(file, 4 * mebibyte), file.string());
}

}  // namespace finflow
