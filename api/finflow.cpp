#include "api/finflow.hpp"

namespace finflow {

RunResult run_case(const std::string& case_file, const std::vector<std::string>& overrides) {
  const RunFigures run = run_figures({.input = {.file = case_file, .overrides = overrides}});
  return {run.status,           run.nu.value,          run.j.value,
          run.f_collar.value,   run.f_fanning.value,   run.h_w_m2k.value,
          run.dp_core_pa.value, run.dp_total_pa.value, run.answer.json};
}

}  // namespace finflow
