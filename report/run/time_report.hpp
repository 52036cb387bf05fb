#pragma once

#include "report/run/run_report.hpp"

namespace finflow {

// The history of a transient run, and its last instant. Adds nothing for a steady one.
void add_time_history(HtmlPage& page, const RunReport& report, const Case& coil, const Result& result);

}  // namespace finflow
