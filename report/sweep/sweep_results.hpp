// The results of a sweep, and all that is made of them.
#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "input/result/stored_run.hpp"
#include "input/study/case_store.hpp"
#include "parallel/farm.hpp"
#include "report/drawing/chart.hpp"
#include "report/page/page.hpp"

namespace finflow {

struct FitSection {
  std::string name;
  std::vector<TableFit> fits;
};

struct SweepResults {
  const Study& study;
  std::filesystem::path folder;
  std::vector<std::size_t> chosen;   // the cases of this shard
  std::vector<StoredCase> stored{};  // for each case of the study; empty for those not chosen
  std::size_t missing = 0;           // of the chosen

  // These are set only once the whole study is done.
  std::vector<Record> rows{};  // of results.csv, one for each case of the study
  std::vector<FitSection> fits{};
  bool lacks_a_fit = false;
  Diagnostics warnings{};  // on the fits that were not made

  [[nodiscard]] double figure(const std::string& column, std::size_t index) const {
    return datum_in(rows[index], column).number();
  }

  [[nodiscard]] bool has_column(const std::string& column) const {
    return std::ranges::count(rows.front(), column, &Entry::name) > 0;
  }

  // One for each chosen case that has not converged, or not to the accuracy asked for.
  [[nodiscard]] Diagnostics failures() const;
};

SweepResults read_sweep(const Study& study, const CaseStore& store, const std::vector<std::size_t>& chosen);

// Sets the rows, and fits what can be fitted.
void tabulate_and_fit(SweepResults& results);

// Refuses a fit or a plot of a column that results.csv will not have.
void check_column_names(const Study& study);

Json sweep_json(const SweepResults& results);
Page sweep_page(const SweepResults& results, const Display& display);

// results.csv, the fits' files, and the page as report.html.
void write_sweep(const SweepResults& results, const Page& page);

// What --check shows.
Json study_json(const Study& study, const std::vector<std::size_t>& chosen);
Page study_page(const Study& study, const std::vector<std::size_t>& chosen, const Display& display);

// "45 s", "3 min 20 s" or "2 h 5 min".
std::string duration_text(double seconds);

// Its figures or its status, and its time.
Diagnostic case_outcome(const SolvedCase& run);

// How a case ended, how many are done, and the time left.
Diagnostic case_ended(const QueueProgress& now, const std::string& label, const Diagnostic& outcome);

// `seed` is the id of the case that it started from, or empty.
Json solved_case_json(const SolvedCase& run, const std::string& seed);

// For a case that gave no result at all.
Json failed_case_json(const ResolvedCase& resolved, const Diagnostic& error);

struct SweepCurve {
  std::string label;
  std::vector<std::pair<double, std::size_t>> points;  // x, and the index of the case
};

// Cases laid out along one axis. Each plotted column makes a chart of it.
struct SweepView {
  std::string x_name = "Re";
  std::string x_unit{};  // as the study has it
  bool along_flow_rate = true;
  std::vector<SweepCurve> curves{};
  bool joined = true;
};

// What to plot against what: a grid as curves, a one-at-a-time series key by key, the rest against Re.
std::vector<SweepView> series_views(const Study& study, const StudySeries& series);

Chart view_chart(const SweepResults& results, const SweepView& view, const std::string& column,
                 const Display& display);

}  // namespace finflow
