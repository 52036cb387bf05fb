#include "app/cli/progress_line.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace finflow {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

std::string progress_text(const Progress& step) {
  const bool flow = step.stage == Stage::flow;
  const double residual = flow ? std::fmax(step.momentum_residual, step.mass_residual) : step.energy_residual;
  const double figure = flow ? step.f_collar : step.nu;
  return fmt::format("{:6.1f} s  iteration {:<4} {:>7} cells  {:<6}  residual {:.1e}", step.seconds,
                     step.iteration, step.cells, flow ? "flow" : "energy", residual) +
         (std::isfinite(figure) ? fmt::format("  {} ~ {:.4g}", flow ? "f" : "Nu", figure) : "");
}

}  // namespace

ProgressLine::~ProgressLine() {
  if (columns_ > 0) {
    stream_ << erase_line << std::flush;
  }
}

void ProgressLine::show(const Progress& progress) {
  const double interval = columns_ > 0 ? 0.1 : std::clamp(progress.seconds / 4, 2.0, 60.0);  // [s]
  const bool new_phase = progress.cells != shown_.cells || progress.stage != shown_.stage;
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
