#include "app/cli/console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <memory>

#include "api/answer.hpp"
#include "parallel/machine.hpp"
#include "parallel/process_pool.hpp"
#include "parallel/session.hpp"
#include "report/sweep/sweep_results.hpp"

namespace finflow {
namespace {

int joined_rank = 0;
int command_lines_differ = 0;

constexpr const char* erase_line = "\r\x1b[K";

std::string progress_text(const RunProgress& step) {
  if (step.simulated_time > 0) {
    constexpr double minute = 60;
    const std::string left = step.seconds_left < 2 * minute
                                 ? fmt::format("{:.0f} s", step.seconds_left)
                                 : fmt::format("{:.0f} min", step.seconds_left / minute);
    return fmt::format("{:6.1f} s  time {:#.3g} s  {:>7} cells  Nu ~ {:#.4g}  about {} left", step.seconds,
                       step.simulated_time, step.cells, step.estimate, left);
  }
  const bool flow = !step.solves_energy;
  return fmt::format("{:6.1f} s  iteration {:<4} {:>7} cells  {:<6}  residual {:.1e}", step.seconds,
                     step.iteration, step.cells, flow ? "flow" : "energy", step.residual) +
         (std::isfinite(step.estimate) ? fmt::format("  {} ~ {:.4g}", flow ? "f" : "Nu", step.estimate) : "");
}

}  // namespace

void join_ranks(const std::vector<std::string>& words) {
  if (!launcher()) return;
  const Listener listener = console({});
  start_mpi(Voice{listener, {}}, true);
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

void ProgressLine::erase() {
  if (is_drawn_) {
    stream_ << erase_line << std::flush;
  }
  is_drawn_ = false;
  shown_ = {};
}

void ProgressLine::show(const RunProgress& progress) {
  const double interval = columns_ > 0 ? 0.1 : std::clamp(progress.seconds / 4, 2.0, 60.0);  // [s]
  const bool new_phase = progress.cells != shown_.cells || progress.solves_energy != shown_.solves_energy ||
                         (progress.simulated_time > 0) != (shown_.simulated_time > 0);
  if (!new_phase && progress.seconds < shown_.seconds + interval) {
    return;
  }
  shown_ = progress;
  draw(progress_text(progress));
}

void ProgressLine::show_sweep(const SweepProgress& progress) {
  if (progress.cases == 0) return;
  if (columns_ == 0) {
    const double interval = std::clamp(progress.seconds / 4, 5.0, 60.0);  // [s]
    if (progress.seconds < logged_seconds_ + interval) return;
    logged_seconds_ = progress.seconds;
  }
  constexpr int bar_width = 12;
  const auto filled = static_cast<std::size_t>(bar_width * progress.done / progress.cases);
  draw(fmt::format("[{:.<{}}] {}/{} done, {} running, {}", std::string(filled, '#'), bar_width, progress.done,
                   progress.cases, progress.running, duration_text(progress.seconds)) +
       (progress.seconds_left > 0 ? ", about " + duration_text(progress.seconds_left) + " left" : ""));
}

void ProgressLine::draw(const std::string& text) {
  if (columns_ == 0) {
    stream_ << text + "\n" << std::flush;
    return;
  }
  // A line that wraps could not be erased.
  stream_ << erase_line + text.substr(0, static_cast<std::size_t>(columns_) - 1) << std::flush;
  is_drawn_ = true;
}

int terminal_columns() {
  const char* kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) {
    return 0;
  }
  constexpr int usual_width = 80;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual_width;
}

}  // namespace finflow
