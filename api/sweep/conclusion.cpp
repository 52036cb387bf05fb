#include "api/sweep/conclusion.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "api/fit/fit_output.hpp"
#include "api/sweep/results_table.hpp"
#include "api/sweep/series_views.hpp"
#include "base/io/atomic_file.hpp"

namespace finflow {
namespace {

// Prints the count of converged cases, and returns and prints a line for each of the others.
std::vector<std::string> print_case_outcomes(const Study& study, const CaseStore& store,
                                             const std::vector<std::size_t>& cases) {
  std::vector<std::string> failures;
  std::size_t with_warnings = 0;
  for (const std::size_t index : cases) {
    const StudyCase& one = study.cases[index];
    nlohmann::ordered_json result = store.load(one);
    with_warnings += result["warnings"].empty() ? 0 : 1;
    if (result["status"] == "converged") continue;
    failures.push_back(
        fmt::format("{}: {}. {}", one.label, result.value("status", "failed"), result.value("advice", "")));
  }
  fmt::print("{} of {} cases converged{}.\n", cases.size() - failures.size(), cases.size(),
             with_warnings == 0 ? "" : fmt::format("; {} have warnings", with_warnings));
  for (const std::string& failure : failures) fmt::print("  {}\n", failure);
  return failures;
}

// Fits what can be fitted; the reason for each of the others goes into `problems`.
std::vector<FitSection> fit_sweep(const Study& study, const CsvTable& table,
                                  std::vector<std::string>& problems) {
  std::vector<FitSection> sections;
  for (const FitPlan& plan : study.fits) {
    try {
      const std::vector<TableFit> fits = run_fit_plan(plan, table);
      auto section = std::ranges::find(sections, plan.name, &FitSection::name);
      if (section == sections.end()) section = sections.insert(section, {plan.name, {}});
      section->fits.insert(section->fits.end(), fits.begin(), fits.end());
    } catch (const InputError& error) {
      problems.push_back(fmt::format("No new fit for {}.json: {}", plan.name, error.what()));
    }
  }
  return sections;
}

// A correlation that this sweep has not replaced would pass for one of its results.
std::vector<std::string> outdated_correlations(const Study& study, const std::vector<FitSection>& fits,
                                               const std::filesystem::path& folder) {
  std::set<std::string> names{FitPlan().name};
  for (const FitPlan& plan : study.fits) names.insert(plan.name);
  for (const FitSection& section : fits) names.erase(section.name);
  std::vector<std::string> notes;
  for (const std::string& name : names) {
    if (!std::filesystem::exists(folder / (name + ".json"))) continue;
    notes.push_back(fmt::format("{}.json is left from before: this sweep did not fit it.", name));
  }
  return notes;
}

void stage_and_print(StagedFiles& staged, const FitSection& section, const Study& study,
                     const std::filesystem::path& folder) {
  FittedCorrelation correlation{.name = study.title, .laws = {}};
  for (const TableFit& fit : section.fits) correlation.laws.push_back(fit.law);
  stage_correlation_files(staged, correlation, folder, section.name);
  fmt::print("\n{}.json\n", (folder / section.name).string());
  for (const FittedLaw& law : correlation.laws) fmt::print("\n{}", law_summary(law, false));
}

}  // namespace

ExitStatus conclude_sweep(const Study& study, const CaseStore& store, const std::filesystem::path& folder) {
  const std::string csv = results_csv(study, store);
  StagedFiles staged;
  staged.add_main(folder / "results.csv", csv);
  SweepReport report;
  report.title = study.title;
  report.table = parse_csv(csv, (folder / "results.csv").string());
  report.table.decimal_mark = DecimalMark::point;
  report.problems = print_case_outcomes(study, store, shard_of(study, 1, 1));
  const bool all_converged = report.problems.empty();
  for (const std::string& skipped : study.skipped)
    report.problems.push_back("Skipped as impossible: " + skipped);

  std::vector<std::string> unfitted;
  report.fits = fit_sweep(study, report.table, unfitted);
  for (const FitSection& section : report.fits) stage_and_print(staged, section, study, folder);
  const bool all_fitted = unfitted.empty();
  std::ranges::copy(outdated_correlations(study, report.fits, folder), std::back_inserter(unfitted));
  for (const std::string& problem : unfitted) fmt::print(stderr, "{}\n", problem);
  report.problems.insert(report.problems.begin(), unfitted.begin(), unfitted.end());

  for (const StudyCase& one : study.cases) report.cases.push_back({one.resolved.coil, one.label});
  for (const StudySeries& series : study.series) report.series.push_back(series_section(study, series));
  staged.add(folder / "report.html", sweep_report_html(report));
  staged.publish();
  for (const StudyCase& one : study.cases) std::filesystem::remove(store.seed_file(one));
  fmt::print(stderr, "results.csv and report.html are in {}\n", folder.string());
  if (!all_converged) return ExitStatus::not_converged;
  return all_fitted || study.fits_by_default ? ExitStatus::done : ExitStatus::bad_input;
}

ExitStatus conclude_shard(const Study& study, const CaseStore& store, const std::vector<std::size_t>& cases) {
  const bool all_converged = print_case_outcomes(study, store, cases).empty();
  fmt::print(stderr, "When every shard is done, the same command without --shard writes the results.\n");
  return all_converged ? ExitStatus::done : ExitStatus::not_converged;
}

}  // namespace finflow
