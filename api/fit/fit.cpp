#include <algorithm>
#include <nlohmann/json.hpp>

#include "api/answer.hpp"
#include "api/request.hpp"
#include "base/io/output_folder.hpp"
#include "base/io/words.hpp"
#include "base/workbook/workbook.hpp"
#include "input/source/correlation_file.hpp"
#include "input/study/fit_plan.hpp"
#include "report/fit/fit_output.hpp"
#include "report/fit/fit_report.hpp"
#include "report/page/figures.hpp"

namespace finflow {
namespace {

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
  for (const std::string& setting : request.fix)
    plan.fixed_exponents.push_back(parse_fixed_exponent({setting, {"--fix"}}));
  if (!request.re_length.empty()) plan.re_length = {request.re_length, {"--re-length"}};
  return plan;
}

// Of a workbook, the first sheet that has the columns of the plan and of these laws.
CsvTable read_fit_data(const FitRequest& request, const FitPlan& plan,
                       const std::vector<FittedLaw>& laws = {}) {
  std::vector<Expression> needed = plan.responses;
  needed.insert(needed.end(), plan.groups.begin(), plan.groups.end());
  for (const FittedLaw& law : plan.responses.empty() ? laws : std::vector<FittedLaw>())
    needed.emplace_back(law.response);
  const auto has_data = [&](const CsvTable& table) {
    return std::ranges::all_of(needed, [&](const Expression& expression) {
      return std::ranges::all_of(expression.names(),
                                 [&](const std::string& name) { return table.has(name); });
    });
  };
  const std::filesystem::path data = request.data.empty() ? "data.csv" : request.data;
  if (request.data.empty() && request.text.empty()) throw InputError({}, "no_data_to_fit"_code);
  CsvTable table = request.text.empty()
                       ? read_table(std::filesystem::is_directory(data) ? data / "results.csv" : data,
                                    {request.sheet, {.key = "--sheet"}, has_data})
                       : parse_csv(request.text, data.string());
  if (!request.decimal.empty()) {
    const bool point = word_position({request.decimal, {"--decimal"}}, {"point", "comma"}) == 0;
    table.decimal_mark = point ? DecimalMark::point : DecimalMark::comma;
  }
  return table;
}

// One response gives an object, several a list.
Answer fit_answer(const std::vector<TableFit>& fits, Json (*entry_of)(const TableFit&), const Page& page) {
  Json entries;
  for (const TableFit& fit : fits) entries.push_back(entry_of(fit));
  return {.json = json_text(entries.size() == 1 ? entries.front() : entries), .summary = terminal_text(page)};
}

// Laws for other responses stay, so that Nu and f can each get groups of their own.
void keep_other_laws(FittedCorrelation& correlation, const std::filesystem::path& file,
                     const Listener& listener) {
  if (!std::filesystem::exists(file)) return;
  for (const FittedLaw& law : load_correlation(file).laws) {
    if (correlation.find({lower_case(law.response)}) != nullptr) continue;
    correlation.laws.push_back(law);
    listener.note(sentence({"earlier_fit_kept"_code,
                            {{"file", file.string()}, {"response", law.response}, {"data", law.data}}}));
  }
}

void write_fits(const std::filesystem::path& folder, const FitPlan& plan, const std::vector<TableFit>& fits,
                const Page& page, const Listener& listener) {
  FittedCorrelation correlation{.name = plan.name, .laws = {}};
  for (const TableFit& fit : fits) correlation.laws.push_back(fit.law);
  // Two fits at once, of Nu and of f, would each keep the other's earlier law and lose its new one.
  const OutputFolder lock(folder, ".lock-fit", OutputFolder::Use::in_turn);
  keep_other_laws(correlation, folder / (plan.name + ".json"), listener);
  StagedFiles staged;
  stage_correlation_files(staged, correlation, folder, plan.name);
  staged.add(folder / (plan.name + ".html"), html_text(page));
  stage_figures(staged, folder / (plan.name + "-figures"), page);
  staged.publish();
  listener.note(sentence({"fit_files_written"_code, {{"stem", (folder / plan.name).string()}}}));
}

Answer fit_and_write(const FitRequest& request, const FitPlan& plan, const Listener& listener) {
  if (plan.responses.empty()) throw InputError({"--response"}, "no_response_named"_code);
  const Display display(request.units);
  const std::vector<TableFit> fits = run_fit_plan(plan, read_fit_data(request, plan));
  const Page page = fit_page(fits, display);
  if (!request.output.empty()) write_fits(request.output, plan, fits, page, listener);
  return fit_answer(
      fits, [](const TableFit& fit) { return law_json(fit.law); }, page);
}

Answer test_correlation(const FitRequest& request, const FitPlan& plan) {
  for (const auto& [option, absent] : {std::pair{"--power", request.power.empty()},
                                       {"--fix", request.fix.empty()},
                                       {"--form", request.form.empty()},
                                       {"--break", request.break_group.empty()},
                                       {"--name", request.name.empty()},
                                       {"--re-length", request.re_length.empty()},
                                       {"--output", request.output.empty()}}) {
    if (!absent) throw InputError({option}, "no_use_with_test"_code);
  }
  const FittedCorrelation correlation = load_correlation(request.test);
  const CsvTable table = read_fit_data(request, plan, correlation.laws);
  const std::vector<TableFit> tests = test_fit_plan(plan, correlation, table);
  return fit_answer(tests, test_json, test_page(tests, correlation.file, table.file, Display(request.units)));
}

}  // namespace

Answer fit(const FitRequest& request, const Listener& listener) try {
  const FitPlan plan = fit_plan_from(request);
  return deliver(listener, request.test.empty() ? fit_and_write(request, plan, listener)
                                                : test_correlation(request, plan));
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
