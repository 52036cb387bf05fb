#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "input/case/case_reader.hpp"
#include "postproc/performance/result.hpp"

namespace finflow {

inline constexpr int result_format_version = 1;

struct RunCost {
  double wall_seconds = 0;
  double peak_memory_bytes = 0;  // summed over the ranks
  int ranks = 1;
  int threads = 1;  // on each rank
};

std::string status_name(Status status);

// Whether the figures are an answer: converged, or the means of an unsteady flow.
bool has_answer(Status status);

// The contents of result.json. Without an answer the figures are null, and stand under "last_iterate".
nlohmann::ordered_json result_json(const ResolvedCase& resolved, const Result& result, const RunCost& cost);

}  // namespace finflow
