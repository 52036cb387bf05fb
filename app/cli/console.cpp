#include "app/cli/console.hpp"

#include <iostream>
#include <memory>

#include "api/parallel/launcher.hpp"
#include "api/parallel/stop_signal.hpp"
#include "app/cli/progress_line.hpp"

namespace finflow {

bool speaks() { return launcher_rank().value_or(0) == 0; }

Listener console(const Arguments& arguments) {
  const bool as_json = arguments.given.contains("--json") && arguments.has("--json");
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
          .answer = answer};
}

}  // namespace finflow
