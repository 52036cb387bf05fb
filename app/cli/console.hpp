#pragma once

#include <ostream>

#include "api/finflow.hpp"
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

// On a terminal, one line that is redrawn and at last erased. Otherwise a plain line for each grid and
// stage, and more at growing intervals.
class ProgressLine {
 public:
  // `columns` is the terminal's width, or 0 if `stream` is no terminal.
  ProgressLine(std::ostream& stream, int columns) : stream_(stream), columns_(columns) {}
  ~ProgressLine() { erase(); }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void show(const RunProgress& progress);
  void show_sweep(const SweepProgress& progress);
  void erase();

 private:
  void draw(const std::string& text);

  std::ostream& stream_;
  int columns_;
  RunProgress shown_;
  double logged_seconds_ = 0;  // of a sweep
  bool is_drawn_ = false;
};

// The width of the terminal on standard error, or 0.
int terminal_columns();

}  // namespace finflow
