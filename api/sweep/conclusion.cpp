#include "api/sweep/conclusion.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "base/io/atomic_file.hpp"
#include "base/table/converted_csv.hpp"
#include "report/fit/fit_output.hpp"
#include "report/run/result_json.hpp"
#include "report/sweep/results_table.hpp"
#include "report/sweep/series_views.hpp"

namespace finflow {
namespace {

struct SweepFindings {
  nlohmann::ordered_json json;
  std::string summary;
  std::vector<std::string> failures;  // a line for each case that did not converge
  std::size_t missing = 0;            // cases without a record
};

SweepFindings case_outcomes(const Study& study, const CaseStore& store,
                            const std::vector<std::size_t>& cases) {
  SweepFindings found;
  auto entries = nlohmann::ordered_json::array();
  std::size_t with_warnings = 0;
  int converged = 0;
  for (const std::size_t index : cases) {
    const StudyCase& one = study.cases[index];
    nlohmann::ordered_json result = store.load(one);
    if (result.is_null()) {
      ++found.missing;
      result["status"] = "pending";
    }
    entries.push_back({{"id", one.id}, {"label", one.label}, {"series", one.series}});
    for (const char* key : {"status", "nu", "j", "f_collar", "f_fanning"}) entries.back()[key] = result[key];
    entries.back()["warnings"] = result.value("warnings", nlohmann::ordered_json::array());
    with_warnings += entries.back()["warnings"].empty() ? 0 : 1;
    if (result["status"] == "converged") {
      ++converged;
      if (!result.value("accuracy_met", true))
        found.failures.push_back(one.label +
                                 ": the accuracy is out of reach. Its warning in results.csv says why.");
      continue;
    }
    found.failures.push_back(
        fmt::format("{}: {}. {}", one.label, result.value("status", "failed"), result.value("advice", "")));
  }
  found.json = {{"format_version", result_format_version},
                {"status", found.missing > 0        ? "interrupted"
                           : found.failures.empty() ? "converged"
                                                    : "not_converged"},
                {"folder", store.folder().parent_path().string()},
                {"cases", entries},
                {"skipped", study.skipped},
                {"fits", nlohmann::ordered_json::object()},
                {"warnings", nlohmann::ordered_json::array()}};
  if (found.missing > 0) return found;
  found.summary = fmt::format("{} of {} cases converged{}.\n", converged, cases.size(),
                              with_warnings == 0 ? "" : fmt::format("; {} have warnings", with_warnings));
  for (const std::string& failure : found.failures) found.summary += "  " + failure + "\n";
  return found;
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

void write_sweep_results(const Study& study, const CaseStore& store, const std::string& csv,
                         SweepReport& report, const Display& display) {
  const std::filesystem::path folder = store.folder().parent_path();
  StagedFiles staged;
  staged.add_main(folder / "results.csv", csv);
  stage_us_copy(staged, folder / "results.csv", csv, display);
  for (const FitSection& section : report.fits) {
    FittedCorrelation correlation{.name = study.title, .laws = {}};
    for (const TableFit& fit : section.fits) correlation.laws.push_back(fit.law);
    stage_correlation_files(staged, correlation, folder, section.name);
  }
  for (const std::string& skipped : study.skipped)
    report.problems.push_back("Skipped as impossible: " + skipped);
  for (const StudyCase& one : study.cases) report.cases.push_back({one.resolved.coil, one.label});
  for (const StudySeries& series : study.series) report.series.push_back(series_section(study, series));
  staged.add(folder / "report.html", sweep_report_html(report));
  staged.publish();
  for (const StudyCase& one : study.cases) std::filesystem::remove(store.seed_file(one));
}

}  // namespace

Answer conclude_sweep(const Study& study, const CaseStore& store, const std::vector<std::size_t>& cases,
                      bool whole_study, ExitStatus status, const Display& display, const Listener& listener) {
  SweepFindings found = case_outcomes(study, store, cases);
  if (status == ExitStatus::done && !found.failures.empty()) status = ExitStatus::not_converged;
  if (found.missing > 0 || !whole_study) {
    const Answer answer = deliver(listener, {status, json_text(found.json), found.summary});
    listener.note(found.missing > 0
                      ? fmt::format("Stopped with {} of {} cases to go. The same command does the rest.",
                                    found.missing, cases.size())
                      : "When every shard is done, the same command without --shard writes the results.");
    return answer;
  }

  const std::filesystem::path folder = store.folder().parent_path();
  const auto [csv, columns] = sweep_results(study, store);
  SweepReport report;
  report.title = study.title;
  report.display = display;
  report.table = parse_csv(csv, (folder / "results.csv").string());
  report.table.decimal_mark = DecimalMark::point;
  report.fits = fit_sweep(study, report.table, report.problems);
  if (status == ExitStatus::done && !report.problems.empty() && !study.fits_by_default)
    status = ExitStatus::bad_input;
  std::ranges::copy(outdated_correlations(study, report.fits, folder), std::back_inserter(report.problems));
  found.json["warnings"] = report.problems;
  for (const FitSection& section : report.fits) {
    found.summary += fmt::format("\n{}.json\n", (folder / section.name).string());
    for (const TableFit& fit : section.fits) {
      found.summary += "\n" + law_summary(fit.law, false);
      found.json["fits"][section.name].push_back(law_json(fit.law));
    }
  }
  const Answer answer =
      deliver(listener, {status, json_text(found.json), found.summary, {{"results", columns}}});
  for (const std::string& problem : report.problems) listener.note(problem);
  std::ranges::copy(found.failures, std::back_inserter(report.problems));
  write_sweep_results(study, store, csv, report, display);
  listener.note("results.csv and report.html are in " + folder.string());
  return answer;
}

}  // namespace finflow
