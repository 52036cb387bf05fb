// The results of a sweep, and all that is made of them.
#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "input/study/case_store.hpp"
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

}  // namespace finflow
