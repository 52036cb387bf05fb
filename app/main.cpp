#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <sstream>

#include "api/answer.hpp"
#include "app/cli/command_line.hpp"
#include "app/cli/console.hpp"
#include "base/diagnostic/error.hpp"
#include "parallel/machine.hpp"
#include "parallel/process_pool.hpp"
#include "report/text/text.hpp"
#include "solver/checkpoint.hpp"

namespace {

using finflow::ExitStatus;
using finflow::speaks;
using finflow::operator""_code;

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

ExitStatus dispatch(const std::vector<std::string>& words) try {
  const std::vector<finflow::Command> commands = finflow::program_commands();
  const auto named = std::ranges::find(commands, words.empty() ? "" : words.front(), &finflow::Command::name);
  if (named != commands.end() && named->can_resume) finflow::solver::start_hdf5_for_good();
  if (named != commands.end() && named->takes_petsc_options) finflow::join_ranks(words);
  std::ostringstream help;
  const auto call = finflow::parse_command_line(commands, words, help);
  if (speaks()) std::cout << help.str();
  ExitStatus status = ExitStatus::done;
  if (call) {
    const auto& [command, arguments] = *call;
    const bool only_checks = arguments.has("--check");
    if (only_checks && !arguments.petsc_options.empty())
      throw finflow::InputError({.key = arguments.petsc_options.front()}, "petsc_option_in_check"_code);
    const bool simulates = arguments.given.contains("--with")
                               ? std::ranges::count(arguments.values("--with"), "cfd") > 0
                               : command.can_resume;
    if (simulates && !only_checks) finflow::catch_stop_signals();
    if (speaks() || !only_checks) status = command.call(arguments, finflow::console(arguments)).status;
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw finflow::Error("standard_output_failed"_code);
  return status;
} catch (const finflow::Error& error) {
  finflow::throw_to_caller(error);
}

// After a fault of this rank alone. Ending MPI would wait for ever for the others; so the launcher ends them.
int leave_alone(ExitStatus status) {
  if (finflow::launcher()) std::_Exit(static_cast<int>(status));
  return static_cast<int>(status);
}

// For what is thrown where nothing can catch it, as in another thread.
[[noreturn]] void end_with_error() {
  try {
    if (const std::exception_ptr thrown = std::current_exception()) std::rethrow_exception(thrown);
  } catch (const std::exception& error) {
    std::cerr << "error: " + finflow::error_text(finflow::diagnostic_of(error)) + '\n';
    std::_Exit(static_cast<int>(ExitStatus::failed));
  }
  std::abort();
}

}  // namespace

int main(int argc, char** argv) {
  keep_heap_pages();
  std::set_terminate(end_with_error);
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then gives an error, as a full disk does
  std::signal(SIGCHLD, SIG_DFL);  // if inherited as ignored, a sweep would not learn how its workers ended
  ExitStatus status = ExitStatus::failed;
  const auto tell = [](const std::string& error) { std::cerr << "error: " + error + '\n'; };
  try {
    status = dispatch({argv + 1, argv + argc});
  } catch (const finflow::BadInput& error) {
    status = ExitStatus::bad_input;
    if (speaks()) tell(error.what());
    // The mistake may be this rank's alone, and ending MPI would then wait for ever for the others.
    if (finflow::ranks_differ()) std::_Exit(static_cast<int>(status));
  } catch (const finflow::FailedWork& error) {
    if (speaks() || !error.on_all_ranks) tell(error.what());
    if (!error.on_all_ranks) return leave_alone(status);
  } catch (const std::exception& error) {
    tell(finflow::error_text(finflow::diagnostic_of(error)));
    return leave_alone(status);
  }
  // The other ranks report success, or mpirun might end the first in mid-sentence.
  return speaks() ? static_cast<int>(status) : 0;
}
