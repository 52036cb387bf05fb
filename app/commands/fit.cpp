#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "api/command.hpp"
#include "api/fit/fit_output.hpp"
#include "api/fit/fit_plan.hpp"
#include "base/io/output_folder.hpp"
#include "base/io/words.hpp"
#include "base/units/units.hpp"
#include "postproc/report/fit_report.hpp"

namespace finflow {
namespace {

PlacedText typed_after(const Arguments& arguments, const std::string& option) {
  return {arguments.value(option), {option}};
}

std::size_t word_position(const Arguments& arguments, const std::string& option,
                          const std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, lower_case(arguments.value(option)));
  if (found == words.end()) {
    throw InputError({option}, fmt::format("\"{}\" is not known", arguments.value(option)),
                     "use " + listed(words));
  }
  return found - words.begin();
}

FitPlan fit_plan_from(const Arguments& arguments) {
  FitPlan plan{.rows = {.include_unsteady = arguments.has("--include-unsteady"), .units = units_for_column}};
  if (arguments.has("--name")) plan.name = checked_file_stem(typed_after(arguments, "--name"));
  if (arguments.has("--response"))
    plan.responses = parse_expression_list(typed_after(arguments, "--response"));
  if (arguments.has("--power")) plan.groups = parse_expression_list(typed_after(arguments, "--power"));
  if (arguments.has("--where")) plan.rows.where.emplace(arguments.value("--where"), Place{"--where"});
  if (arguments.has("--break")) {
    plan.break_group = typed_after(arguments, "--break");
    plan.form = FitForm::two_branch;
  }
  if (arguments.has("--form")) {
    plan.form = static_cast<FitForm>(word_position(arguments, "--form", fit_form_names()));
  }
  for (const std::string& setting : arguments.values("--fix")) {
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

CsvTable read_fit_data(const Arguments& arguments) {
  const std::filesystem::path data = arguments.value("DATA");
  CsvTable table = read_csv(std::filesystem::is_directory(data) ? data / "results.csv" : data);
  if (arguments.has("--decimal")) {
    table.decimal_mark = word_position(arguments, "--decimal", {"point", "comma"}) == 0 ? DecimalMark::point
                                                                                        : DecimalMark::comma;
  }
  return table;
}

std::filesystem::path fit_folder(const Arguments& arguments, const std::filesystem::path& data) {
  const std::filesystem::path whole = std::filesystem::absolute(data).lexically_normal();
  const std::filesystem::path name =
      whole.stem() == "results" ? whole.parent_path().filename() : whole.stem();
  return arguments.value_or("--output", "out/" + name.string() + "-fit");
}

// One response gives an object, several a list.
void print_fit_json(const nlohmann::ordered_json& entries) {
  fmt::print("{}\n", (entries.size() == 1 ? entries.front() : entries)
                         .dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
}

// Laws for other responses stay, so that Nu and f can each get groups of their own.
void keep_other_laws(FittedCorrelation& correlation, const std::filesystem::path& file) {
  if (!std::filesystem::exists(file)) return;
  for (const FittedLaw& law : load_correlation(file).laws) {
    if (correlation.find({lower_case(law.response)}) != nullptr) continue;
    correlation.laws.push_back(law);
    fmt::print(stderr, "{} keeps its earlier fit of {}, to {}\n", file.string(), law.response, law.data);
  }
}

void fit_and_write(const Arguments& arguments, const FitPlan& plan) {
  if (plan.responses.empty())
    throw InputError({"--response"}, "missing", "name the column to fit, as in --response nu");
  const CsvTable table = read_fit_data(arguments);
  const std::vector<TableFit> fits = run_fit_plan(plan, table);
  const std::filesystem::path folder = fit_folder(arguments, table.file);
  FittedCorrelation correlation{.name = plan.name, .laws = {}};
  for (const TableFit& fit : fits) correlation.laws.push_back(fit.law);
  // Two fits at once, of Nu and of f, would each keep the other's earlier law and lose its new one.
  const OutputFolder lock(folder, ".lock-fit", OutputFolder::Use::in_turn);
  keep_other_laws(correlation, folder / (plan.name + ".json"));
  StagedFiles staged;
  stage_correlation_files(staged, correlation, folder, plan.name);
  HtmlPage page("Fit to " + fits.front().law.data);
  add_fits(page, fits);
  staged.add(folder / (plan.name + ".html"), page.text());
  staged.publish();

  nlohmann::ordered_json entries;
  for (const TableFit& fit : fits) {
    entries.push_back(law_json(fit.law));
    if (!arguments.has("--json")) fmt::print("{}\n", law_summary(fit.law, true));
  }
  if (arguments.has("--json")) print_fit_json(entries);
  fmt::print(stderr, "wrote {}.json, .txt, .tex, .py, .c and .html\n", (folder / plan.name).string());
}

void test_correlation(const Arguments& arguments, const FitPlan& plan) {
  for (const char* option : {"--power", "--fix", "--form", "--break", "--name", "--output"}) {
    if (arguments.has(option))
      throw InputError({option}, "has no use with --test, which fits and writes nothing");
  }
  const FittedCorrelation correlation = load_correlation(arguments.value("--test"));
  std::vector<FittedLaw> laws = plan.responses.empty() ? correlation.laws : decltype(laws)();
  for (const Expression& response : plan.responses) {
    const FittedLaw* law = correlation.find({lower_case(response.text())});
    if (law == nullptr) throw InputError({correlation.file}, "holds no fit of " + response.text());
    laws.push_back(*law);
  }
  const CsvTable table = read_fit_data(arguments);
  nlohmann::ordered_json entries;
  std::vector<std::pair<std::string, Deviations>> sets;
  std::string notes;
  for (const FittedLaw& law : laws) {
    const Comparison comparison = compare_with_table(law, table, plan.rows);
    entries.push_back({{"response", law.response}, {"warnings", comparison.notes}});
    entries.back().update(deviations_json(comparison.deviations));
    sets.emplace_back(law.response, comparison.deviations);
    for (const std::string& note : comparison.notes)
      notes += fmt::format("  note on {}: {}\n", law.response, note);
  }
  if (arguments.has("--json")) {
    print_fit_json(entries);
  } else {
    fmt::print("{} against {}\n\n{}{}", correlation.file, table.file, aligned(deviation_rows(sets)), notes);
  }
}

ExitStatus run_fit(const Arguments& arguments) {
  (arguments.has("--test") ? test_correlation : fit_and_write)(arguments, fit_plan_from(arguments));
  return ExitStatus::done;
}

}  // namespace

Command fit_command() {
  return {
      .name = "fit",
      .summary = "Fit a correlation to a sweep or to your own CSV",
      .options = {required(positional("DATA", "A CSV file, or the folder of a sweep")),
                  option("--response", "COLUMNS", "What to fit, as in nu or nu,f_collar"),
                  option(
                      "--power", "GROUPS",
                      "Expressions of the columns, each to get an exponent; by default the inputs that vary"),
                  repeated("--fix", "GROUP=EXPONENT", "Fix the exponent of a group"),
                  option("--form", "FORM",
                         "power (the default), two-branch, or auto for curvature and interactions"),
                  option("--break", "GROUP", "Fit two branches, with the break in this group"),
                  option("--where", "CONDITION", "Use only these rows, as in 're >= 2000 and rows < 7'"),
                  flag("--include-unsteady", "Use the mean values of unsteady cases too"),
                  option("--decimal", "MARK", "point or comma, for a file that leaves it in doubt"),
                  option("--test", "FILE", "Fit nothing; set this correlation file against the data"),
                  option("--name", "NAME", "Of the files written; by default correlation"),
                  output_option("out/DATA-fit"), json_option()},
      .run = run_fit};
}

}  // namespace finflow
