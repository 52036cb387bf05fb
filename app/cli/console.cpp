#include "app/cli/console.hpp"

#include <iostream>
#include <memory>

#include "app/cli/progress_line.hpp"
#include "parallel/machine.hpp"
#include "parallel/process_pool.hpp"
#include "parallel/session.hpp"
#include "report/text/text.hpp"

namespace finflow {
namespace {

int joined_rank = 0;
int command_lines_differ = 0;

}  // namespace

void join_ranks(const std::vector<std::string>& words) {
  if (!launcher()) return;
  start_mpi([](const Diagnostic& note) { console({}).note(sentence(note)); }, true);
  MPI_Comm_rank(MPI_COMM_WORLD, &joined_rank);
  std::string line;
  for (const std::string& word : words) line += word + '\0';
  std::string of_first = line;
  broadcast(of_first, 0, MPI_COMM_WORLD);
  command_lines_differ = line == of_first ? 0 : 1;
  MPI_Allreduce(MPI_IN_PLACE, &command_lines_differ, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
}

bool ranks_differ() { return command_lines_differ != 0; }

bool speaks() { return joined_rank == 0 || ranks_differ(); }

Listener console(const Arguments& arguments) {
  const bool as_json = arguments.has("--json");
  const auto line = std::make_shared<ProgressLine>(std::cerr, terminal_columns());
  const auto note = [line](const std::string& text) {
    line->erase();
    std::cerr << text + '\n';  // in one piece, since other ranks write too
  };
  const auto answer = [line, as_json](const Answer& given) {
    line->erase();
    if (speaks()) std::cout << (as_json ? given.json : given.summary) << std::flush;
  };
  return {.note = note,
          .progress = [line](const RunProgress& progress) { line->show(progress); },
          .stop_requested = stop_signalled,
          .answer = answer,
          .sweep_progress = [line](const SweepProgress& progress) { line->show_sweep(progress); }};
}

}  // namespace finflow
