#pragma once

#include <functional>
#include <string>

namespace finflow {

// Runs `work` in `count` child processes, since the solver's libraries allow one case to a process. MPI
// must not have started. `work` gets the child's name and gives its exit status. Children get stop signals
// passed on and die with this process. When a signal kills one, `on_crash` gets its name and the cause, and
// says whether to start another. Returns the first exit status other than 0, or else 0.
int run_in_processes(int count, const std::function<int(const std::string& name)>& work,
                     const std::function<bool(const std::string& name, const std::string& cause)>& on_crash);

// The cores that this process may use.
int usable_cores();

}  // namespace finflow
