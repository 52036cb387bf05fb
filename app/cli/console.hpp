#pragma once

#include "api/options/option.hpp"

namespace finflow {

// Under mpirun or srun, starts MPI and compares the command lines of the ranks. For commands that share work.
void join_ranks(const std::vector<std::string>& words);

// Whether join_ranks() has found that the ranks were not all given the same command line.
bool ranks_differ();

// False only on a rank for which the first one speaks, since all were given the same command line.
bool speaks();

// Puts the answer on standard output, as JSON if that was asked for, and notes and progress on standard
// error. Asks for a stop after a signal, once catch_stop_signals() has been called.
Listener console(const Arguments& arguments);

}  // namespace finflow
