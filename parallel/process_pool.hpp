// Child processes, and the signals that stop them or the program.
#pragma once

#include <functional>
#include <string>

#include "parallel/failure.hpp"

namespace finflow {

// Whoever waits for some work.
struct Overseer {
  NoteTaker note = ignore_note;
  std::function<bool()> stop_requested = [] { return false; };
};

// A child's work. Its overseer passes notes to the parent and hears of a stop. What it throws is noted.
using ChildWork = std::function<Outcome(const std::string& name, const Overseer& parent)>;

// Gets the name of a child that a signal has killed and that of the signal; says whether to start another.
using CrashHandler = std::function<bool(const std::string& name, const std::string& signal)>;

// Runs `work` in `count` child processes, since the solver's libraries allow one case to a process. MPI
// must not have started. Children die with this process. Gives the first outcome other than `done`, if any.
Outcome run_in_processes(int count, const ChildWork& work, const CrashHandler& on_crash,
                         const Overseer& overseer);

// The cores that this process may use.
int usable_cores();

// From now on SIGINT, SIGTERM, SIGHUP and SIGUSR1 only ask for a stop, and a closed pipe does not end the
// work. A later SIGINT ends the process at once.
// For the program and for the child processes of a sweep: a caller of the library keeps its own handlers.
void catch_stop_signals();

bool stop_signalled();

}  // namespace finflow
