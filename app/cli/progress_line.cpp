#include "app/cli/progress_line.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace finflow {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

std::string progress_text(const RunProgress& step) {
  const bool flow = !step.solves_energy;
  return fmt::format("{:6.1f} s  iteration {:<4} {:>7} cells  {:<6}  residual {:.1e}", step.seconds,
                     step.iteration, step.cells, flow ? "flow" : "energy", step.residual) +
         (std::isfinite(step.estimate) ? fmt::format("  {} ~ {:.4g}", flow ? "f" : "Nu", step.estimate) : "");
}

}  // namespace

void ProgressLine::erase() {
  if (columns_ > 0 && shown_.cells > 0) {
    stream_ << erase_line << std::flush;
  }
  shown_ = {};
}

void ProgressLine::show(const RunProgress& progress) {
  const double interval = columns_ > 0 ? 0.1 : std::clamp(progress.seconds / 4, 2.0, 60.0);  // [s]
  const bool new_phase = progress.cells != shown_.cells || progress.solves_energy != shown_.solves_energy;
  if (!new_phase && progress.seconds < shown_.seconds + interval) {
    return;
  }
  shown_ = progress;
  const std::string text = progress_text(progress);
  // A line that wraps could not be erased.
  stream_ << (columns_ > 0 ? erase_line + text.substr(0, static_cast<std::size_t>(columns_) - 1)
                           : text + "\n")
          << std::flush;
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
