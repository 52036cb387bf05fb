#pragma once

#include <chrono>
#include <optional>

#include "api/finflow.hpp"
#include "input/result/stored_run.hpp"
#include "parallel/session.hpp"

namespace finflow {

// Collective, within the session's guard. Solves one case and writes its files. `solved` is set on every rank
// before the writing, which may yet throw.
Answer solve_case(const ParallelSession& session, const RunRequest& request, const Listener& listener,
                  std::chrono::steady_clock::time_point start, std::optional<SolvedCase>& solved);

}  // namespace finflow
