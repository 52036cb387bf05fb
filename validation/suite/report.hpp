#pragma once

#include "base/diagnostic/json.hpp"
#include "correlations/evidence.hpp"
#include "validation/suite/check.hpp"

namespace finflow::validation {

struct GroupReport {
  std::string name;
  std::string title;
  Findings findings;
  double seconds = 0;
};

int count_verdicts(const std::vector<GroupReport>& reports, Verdict verdict);

// A heading and a table, aligned for a terminal and valid as Markdown.
std::string group_table(const GroupReport& report, bool quotes_data = true);

// One line with the number of each verdict, and the groups that failed or were skipped.
std::string tally_line(const std::vector<GroupReport>& reports);

// The mean and worst deviation of each comparison. Checks that name none count together if their band is
// closed at both ends: a deviation from a mere limit means nothing.
std::string summary_table(const std::vector<GroupReport>& reports);

// The tally, the verdicts by group, the summary, and each group's table and links to its plots. It is fit to
// publish: it leaves out the references that were read with --data. validation/record/install.py splits it.
std::string results_page(const std::vector<GroupReport>& reports);

Json report_json(const std::vector<GroupReport>& reports);

// Comparisons with measurements test the model, so no exact answer gives them a band. They get one from the
// validation record, and cannot get worse unnoticed.
//
// The margin is relative to the recorded result. It is twice what may move a result while the solver stays
// the same: ten times the solver's tolerance for another machine or number of ranks (1e-4), the record's
// rounding (1e-4 at most), and a heated coil's Re rounding to the next whole number (8e-4).
inline constexpr double guard_margin = 2e-3;

// Lets each comparison of the group lie between its reference and its recorded result, and the margin beyond
// either. One that is not on record fails.
// While `recording`, a comparison that is not on record is only reported.
void add_guard_bands(GroupReport& report, const ValidationRecord& record, bool recording = false);

// The deviations of these comparisons, as parse_validation_record reads them. It holds no reference.
Json record_json(const std::vector<GroupReport>& reports);

}  // namespace finflow::validation
