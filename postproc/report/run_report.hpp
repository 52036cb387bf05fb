#pragma once

#include <string>
#include <vector>

#include "postproc/performance/result.hpp"
#include "postproc/report/field_planes.hpp"

namespace finflow {

struct RunReport {
  std::string title;
  std::string summary;              // as on the terminal
  std::string inputs;               // the resolved case
  std::vector<FieldPlanes> planes;  // may be empty
};

// A run that has no answer shows its convergence history alone.
std::string run_report_html(const RunReport& report, const Case& coil, const Result& result);

}  // namespace finflow
