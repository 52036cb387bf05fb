#pragma once

#include <string>
#include <vector>

#include "postproc/performance/result.hpp"
#include "postproc/output/field_planes.hpp"
#include "report/page/html.hpp"

namespace finflow {

struct RunReport {
  std::string title;
  Display display;
  std::vector<Facts> inputs;           // the resolved case
  Facts cost;                          // of the computation
  std::vector<FieldPlanes> planes{};   // may be empty
  std::vector<FieldPlanes> instant{};  // of a transient run, whose planes are means
};

// A run that has no answer shows its case and its convergence history alone.
std::string run_report_html(const RunReport& report, const Case& coil, const Result& result);

}  // namespace finflow
