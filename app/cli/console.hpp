#pragma once

#include "app/cli/command.hpp"

namespace finflow {

// Under mpirun, the first rank speaks for all.
bool speaks();

// Puts the answer on standard output, as JSON if that was asked for, and notes and progress on standard
// error. Asks for a stop after a signal, once catch_stop_signals() has been called.
Listener console(const Arguments& arguments);

}  // namespace finflow
