#pragma once

#include "app/cli/command.hpp"
#include "base/units/display.hpp"

namespace finflow {

// Under mpirun or srun, starts MPI and compares the command lines of the ranks. For commands that share work.
void join_ranks(const std::vector<std::string>& words);

// Whether join_ranks() has found that the ranks were not all given the same command line.
bool ranks_differ();

// False only on a rank for which the first one speaks, since all were given the same command line.
bool speaks();

// As --units asks.
Display display_of(const Arguments& arguments);

// Puts the answer on standard output, as JSON if that was asked for, and notes and progress on standard
// error. Asks for a stop after a signal, once catch_stop_signals() has been called.
Listener console(const Arguments& arguments);

}  // namespace finflow
