#pragma once

#include <string>

#include "base/diagnostic/diagnostic.hpp"
#include "parallel/work_queue.hpp"

namespace finflow {

// "45 s", "3 min 20 s" or "2 h 5 min".
std::string duration_text(double seconds);

// How a case of a sweep ended, how many are done, and the time left.
Diagnostic case_ended(const QueueProgress& now, const std::string& label, const Diagnostic& outcome);

}  // namespace finflow
