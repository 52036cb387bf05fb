#pragma once

#include <functional>
#include <string>

#include "api/finflow.hpp"

namespace finflow {

// A child's work, which gives its exit status. Its listener passes notes to the parent and hears of a stop.
using ChildWork = std::function<int(const std::string& name, const Listener& listener)>;

// Runs `work` in `count` child processes, since the solver's libraries allow one case to a process. MPI
// must not have started. Children die with this process. When a signal kills one, `on_crash` gets its name
// and the cause, and says whether to start another. Returns the first exit status other than 0, or else 0.
int run_in_processes(int count, const ChildWork& work,
                     const std::function<bool(const std::string& name, const std::string& cause)>& on_crash,
                     const Listener& listener);

// The cores that this process may use.
int usable_cores();

}  // namespace finflow
