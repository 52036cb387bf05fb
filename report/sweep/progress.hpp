// What a sweep says and stores as each case ends.
#pragma once

#include <string>

#include "input/result/stored_run.hpp"
#include "parallel/work_queue.hpp"

namespace finflow {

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

}  // namespace finflow
