#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "api/request.hpp"
#include "base/io/output_folder.hpp"
#include "base/io/words.hpp"
#include "base/units/units.hpp"
#include "base/workbook/workbook.hpp"
#include "input/study/fit_plan.hpp"
#include "mesh/surface/parameters.hpp"
#include "report/fit/fit_output.hpp"
#include "report/fit/fit_report.hpp"
#include "report/run/result_json.hpp"

namespace finflow {
namespace {

std::size_t word_position(const PlacedText& word, const std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, lower_case(word.text));
  if (found == words.end()) {
    throw InputError(word.place, fmt::format("\"{}\" is not known", word.text), "use " + listed(words));
  }
  return found - words.begin();
}

FitPlan fit_plan_from(const FitRequest& request) {
  FitPlan plan{.rows = {.include_unsteady = request.include_unsteady, .units = units_for_column}};
  if (!request.name.empty()) plan.name = checked_file_stem({request.name, {"--name"}});
  if (!request.response.empty()) plan.responses = parse_expression_list({request.response, {"--response"}});
  if (!request.power.empty()) plan.groups = parse_expression_list({request.power, {"--power"}});
  if (!request.where.empty()) plan.rows.where.emplace(request.where, Place{"--where"});
  if (!request.break_group.empty()) {
    plan.break_group = {request.break_group, {"--break"}};
    plan.form = FitForm::two_branch;
  }
  if (!request.form.empty()) {
    plan.form = static_cast<FitForm>(word_position({request.form, {"--form"}}, fit_form_names()));
  }
  for (const std::string& setting : request.fix) {
    const std::size_t equals = setting.rfind('=');
    if (equals == std::string::npos) {
      throw InputError({"--fix"}, fmt::format("\"{}\" gives no exponent", setting), "write it as in re=0.6");
    }
    plan.fixed_exponents.emplace_back(
        PlacedText{setting.substr(0, equals), {"--fix"}},
        parse_quantity(setting.substr(equals + 1), Quantity::dimensionless, {"--fix"}));
  }
  return plan;
}

CsvTable read_fit_data(const FitRequest& request) {
  const std::filesystem::path data = request.data.empty() ? "data.csv" : request.data;
  if (request.data.empty() && request.text.empty())
    throw InputError({}, "there are no data", "name a CSV file or a workbook");
  CsvTable table = request.text.empty()
                       ? read_table(std::filesystem::is_directory(data) ? data / "results.csv" : data,
                                    {request.sheet, {.key = "--sheet"}})
                       : parse_csv(request.text, data.string());
  if (!request.decimal.empty()) {
    const bool point = word_position({request.decimal, {"--decimal"}}, {"point", "comma"}) == 0;
    table.decimal_mark = point ? DecimalMark::point : DecimalMark::comma;
  }
  return table;
}

// As FittedLaw::re_length() gives it.
std::string read_re_length(const std::string& text) {
  const Place place{"--re-length"};
  if (text.find_first_of("0123456789") != std::string::npos) {
    const double length = parse_quantity(text, Quantity::length, place);
    if (!(length > 0)) throw InputError(place, "must be positive");
    return fmt::format("{}", length);
  }
  std::vector<std::string> keys{"hydraulic_diameter"};
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.quantity == Quantity::length && parameter.form == mesh::Parameter::Form::measure)
      keys.push_back(parameter.key);
  }
  const std::string key = column_key(text);
  if (std::ranges::count(keys, key + "_diameter") > 0) return key + "_diameter";
  if (std::ranges::count(keys, key) > 0) return key;
  throw InputError(place, fmt::format("\"{}\" is not known", text),
                   "give a length with its unit, or use " + listed(keys));
}

// One response gives an object, several a list.
std::string fit_json_text(const nlohmann::ordered_json& entries) {
  return json_text(entries.size() == 1 ? entries.front() : entries);
}

// Laws for other responses stay, so that Nu and f can each get groups of their own.
void keep_other_laws(FittedCorrelation& correlation, const std::filesystem::path& file,
                     const Listener& listener) {
  if (!std::filesystem::exists(file)) return;
  for (const FittedLaw& law : load_correlation(file).laws) {
    if (correlation.find({lower_case(law.response)}) != nullptr) continue;
    correlation.laws.push_back(law);
    listener.note(
        fmt::format("{} keeps its earlier fit of {}, to {}", file.string(), law.response, law.data));
  }
}

void write_fits(const std::filesystem::path& folder, const FitPlan& plan, const std::vector<TableFit>& fits,
                const Listener& listener) {
  FittedCorrelation correlation{.name = plan.name, .laws = {}};
  for (const TableFit& fit : fits) correlation.laws.push_back(fit.law);
  // Two fits at once, of Nu and of f, would each keep the other's earlier law and lose its new one.
  const OutputFolder lock(folder, ".lock-fit", OutputFolder::Use::in_turn);
  keep_other_laws(correlation, folder / (plan.name + ".json"), listener);
  StagedFiles staged;
  stage_correlation_files(staged, correlation, folder, plan.name);

  staged.add(folder / (plan.name + ".html"), html_text(fit_page(fits, {})));
  staged.publish();
  listener.note(fmt::format("wrote {}.json, .txt, .tex, .py, .c and .html", (folder / plan.name).string()));
}

Answer fit_and_write(const FitRequest& request, const FitPlan& plan, const Listener& listener) {
  if (plan.responses.empty())
    throw InputError({"--response"}, "missing", "name the column to fit, as in --response nu");
  const Display display(request.units);
  std::vector<TableFit> fits = run_fit_plan(plan, read_fit_data(request));
  for (TableFit& fit : fits) {
    if (request.re_length.empty()) break;
    if (fit.law.re_length()) {
      throw InputError({"--re-length"}, "finflow wrote this table, so its length is known",
                       "leave the option out");
    }
    fit.law.conditions["re_length"] = read_re_length(request.re_length);
  }
  if (!request.output.empty()) write_fits(request.output, plan, fits, listener);
  nlohmann::ordered_json entries;
  for (const TableFit& fit : fits) {
    entries.push_back(law_json(fit.law));
  }
  return {.json = fit_json_text(entries), .summary = terminal_text(fit_page(fits, display))};
}

Answer test_correlation(const FitRequest& request, const FitPlan& plan) {
  for (const auto& [option, absent] : {std::pair{"--power", request.power.empty()},
                                       {"--fix", request.fix.empty()},
                                       {"--form", request.form.empty()},
                                       {"--break", request.break_group.empty()},
                                       {"--name", request.name.empty()},
                                       {"--re-length", request.re_length.empty()},
                                       {"--output", request.output.empty()}}) {
    if (!absent) throw InputError({option}, "has no use with --test, which fits and writes nothing");
  }
  const FittedCorrelation correlation = load_correlation(request.test);
  std::vector<FittedLaw> laws = plan.responses.empty() ? correlation.laws : decltype(laws)();
  for (const Expression& response : plan.responses) {
    const FittedLaw* law = correlation.find({lower_case(response.text())});
    if (law == nullptr) throw InputError({correlation.file}, "holds no fit of " + response.text());
    laws.push_back(*law);
  }
  const CsvTable table = read_fit_data(request);
  nlohmann::ordered_json entries;
  std::vector<TableFit> tests;
  for (const FittedLaw& law : laws) {
    const Comparison comparison = compare_with_table(law, table, plan.rows);
    entries.push_back({{"response", law.response}, {"warnings", comparison.notes}});
    entries.back().update(deviations_json(comparison.deviations));
    tests.push_back({law, comparison});
  }
  return {.json = fit_json_text(entries),
          .summary = terminal_text(test_page(tests, correlation.file, table.file))};
}

}  // namespace

Answer fit(const FitRequest& request, const Listener& listener) {
  const FitPlan plan = fit_plan_from(request);
  return deliver(listener, request.test.empty() ? fit_and_write(request, plan, listener)
                                                : test_correlation(request, plan));
}

}  // namespace finflow
