// finflow as a library: find_package(finflow), and link finflow::finflow.
// Later versions keep all that is declared here. New results arrive as keys of `json`.
#pragma once

#include <string>
#include <vector>

namespace finflow {

// Named and defined as in result.json. The figures are NaN unless the status is "converged" or "unsteady".
struct RunResult {
  std::string status;
  double nu;
  double j;
  double f_collar;
  double f_fanning;
  double h_w_m2k;
  double dp_core_pa;
  double dp_total_pa;
  std::string json;  // the whole of result.json, with the warnings
};

// Simulates a case file in this process, and writes no file. Each override is a "key=value", as for --set.
// Throws std::invalid_argument for bad input, and another std::exception for any other failure.
// Call it from one thread only. A program that uses MPI starts it first; each rank then solves its own case.
RunResult run_case(const std::string& case_file, const std::vector<std::string>& overrides = {});

}  // namespace finflow
