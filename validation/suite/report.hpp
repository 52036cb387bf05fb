#pragma once

#include <nlohmann/json_fwd.hpp>

#include "validation/suite/check.hpp"

namespace finflow::validation {

struct GroupReport {
  std::string name;
  std::string title;
  Findings findings;
};

int count_verdicts(const std::vector<GroupReport>& reports, Verdict verdict);

// A heading and a table, aligned for a terminal and valid as Markdown.
std::string group_table(const GroupReport& report);

// One line with the number of each verdict, and the groups that failed or were skipped.
std::string tally_line(const std::vector<GroupReport>& reports);

// The mean and worst deviation of each comparison. Checks that name none count together if their band is
// closed at both ends: a deviation from a mere limit means nothing.
std::string summary_table(const std::vector<GroupReport>& reports);

// The summary, then each group's table and links to its plots, then the tally.
std::string results_page(const std::vector<GroupReport>& reports);

nlohmann::ordered_json report_json(const std::vector<GroupReport>& reports);

}  // namespace finflow::validation
