#pragma once

#include <chrono>

#include "parallel/session.hpp"

namespace finflow {

// Collective, and to be called within session.guard(). What run() does, in a session that is already open.
Answer solve_case(const ParallelSession& session, const RunRequest& request, const Listener& listener,
                  std::chrono::steady_clock::time_point start);

}  // namespace finflow
