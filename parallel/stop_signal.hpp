#pragma once

namespace finflow {

// From now on SIGINT, SIGTERM, SIGHUP and SIGUSR1 only ask for a stop, and a closed pipe does not end the
// work. A later SIGINT ends the process at once.
// For the program and for the child processes of a sweep: a caller of the library keeps its own handlers.
void catch_stop_signals();

bool stop_signalled();

}  // namespace finflow
