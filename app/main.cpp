#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <new>
#include <sstream>

#include "app/cli/command_line.hpp"
#include "app/cli/console.hpp"
#include "base/diagnostic/error.hpp"
#include "parallel/session.hpp"

namespace {

using finflow::ExitStatus;
using finflow::speaks;

// Page faults on memory that was just given back would take a tenth of a short run.
void keep_heap_pages() {
#ifdef __GLIBC__
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  constexpr std::size_t kept = 12 * huge_page;
  mallopt(M_MMAP_THRESHOLD, kept + huge_page);
  mallopt(M_TRIM_THRESHOLD, 2 * kept);
  void* room = std::aligned_alloc(huge_page, kept - huge_page);
  madvise(room, kept - huge_page, MADV_HUGEPAGE);
  std::free(room);
#endif
}

ExitStatus run_in_its_units(const finflow::Command& command, const finflow::Arguments& arguments) {
  const finflow::Display display = finflow::display_of(arguments);
  try {
    return command.run(arguments);
  } catch (const finflow::InputError& error) {
    throw finflow::InputError(error.diagnostic.place, display.restated(error.old_problem()),
                              display.restated(error.old_fix()));
  }
}

ExitStatus dispatch(const std::vector<std::string>& words) {
  const std::vector<finflow::Command> commands = finflow::all_commands();
  const auto named = std::ranges::find(commands, words.empty() ? "" : words.front(), &finflow::Command::name);
  if (named != commands.end() && named->takes_petsc_options) finflow::join_ranks(words);
  std::ostringstream help;
  const auto call = finflow::parse_command_line(commands, words, help);
  if (speaks()) {
    std::cout << help.str();
  }
  const ExitStatus status = call ? run_in_its_units(call->command, call->arguments) : ExitStatus::done;
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw std::runtime_error("cannot write to standard output");
  }
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  keep_heap_pages();
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then gives an error, as a full disk does
  std::signal(SIGCHLD, SIG_DFL);  // if inherited as ignored, a sweep would not learn how its workers ended
  ExitStatus status = ExitStatus::failed;
  try {
    status = dispatch({argv + 1, argv + argc});
  } catch (const finflow::InputError& error) {
    status = ExitStatus::bad_input;
    if (speaks()) std::cerr << "error: " + std::string(error.what()) + '\n';
    // The mistake may be this rank's alone, and ending MPI would then wait for ever for the others.
    if (finflow::ranks_differ()) std::_Exit(static_cast<int>(status));
  } catch (const finflow::SharedFailure& error) {
    if (speaks()) std::cerr << "error: " << error.what() << '\n';
  } catch (const std::bad_alloc&) {
    std::cerr << "error: out of memory; use a smaller input, or allow the program more\n";
    return static_cast<int>(ExitStatus::failed);
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return static_cast<int>(ExitStatus::failed);
  }
  // The other ranks report success, or mpirun might end the first in mid-sentence.
  return speaks() ? static_cast<int>(status) : 0;
}
