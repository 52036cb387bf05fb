#include "validation/support/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>

namespace finflow::test {
namespace {

std::vector<std::string> command_words(const std::vector<std::string>& arguments, const Launch& launch) {
  std::vector<std::string> words{"env"};
  words.insert(words.end(), launch.environment.begin(), launch.environment.end());
  if (launch.ranks > 0) {
    // Open MPI reads these; other launchers ignore them.
    words.insert(
        words.end(),
        {"OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
         "OMPI_MCA_rmaps_base_oversubscribe=1", "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
         "OMPI_MCA_mpi_yield_when_idle=1", FINFLOW_MPIEXEC, "-n", std::to_string(launch.ranks)});
  }
  words.insert(words.end(), launch.wrapper.begin(), launch.wrapper.end());
  words.emplace_back(FINFLOW_PROGRAM);
  words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

// Ends in a null pointer, as exec wants it.
std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1, nullptr);
  for (std::size_t index = 0; index < words.size(); ++index) {
    pointers[index] = words[index].data();
  }
  return pointers;
}

// Without what MPI adds when the test itself starts it, which would make the child look like a rank.
std::vector<std::string> clean_environment() {
  std::vector<std::string> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text(*entry);
    if (!text.starts_with("OMPI_") && !text.starts_with("PMIX_") && !text.starts_with("ORTE_")) {
      kept.emplace_back(text);
    }
  }
  return kept;
}

}  // namespace

Process::Process(const std::vector<std::string>& arguments, const Launch& launch) {
  std::vector<std::string> words = command_words(arguments, launch);
  words.insert(words.begin() + 1, {"-C", scratch_.path().string()});
  std::vector<std::string> environment = clean_environment();
  posix_spawn_file_actions_t actions{};
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (scratch_ / "stdout").c_str(), O_WRONLY | O_CREAT,
                                   S_IRWXU);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (scratch_ / "stderr").c_str(), O_WRONLY | O_CREAT,
                                   S_IRWXU);
  const int error = posix_spawnp(&id_, "env", &actions, nullptr, pointers_to(words).data(),
                                 pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw std::runtime_error("cannot start " FINFLOW_PROGRAM);
  }
}

Process::~Process() {
  if (id_ != 0) {
    send(SIGTERM);
    waitpid(id_, nullptr, 0);
  }
}

bool Process::runs_until(const std::function<bool()>& condition) const {
  constexpr useconds_t pause = 2000;
  while (!condition()) {
    siginfo_t ended{};
    if (waitid(P_PID, static_cast<id_t>(id_), &ended, WEXITED | WNOHANG | WNOWAIT) != 0 ||
        ended.si_pid != 0) {
      return false;
    }
    usleep(pause);
  }
  return true;
}

void Process::send(int signal) const {
  if (id_ != 0) {
    kill(id_, signal);
  }
}

Outcome Process::wait() {
  int status = 0;
  waitpid(id_, &status, 0);
  id_ = 0;
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .out = read_file(scratch_ / "stdout"),
          .err = read_file(scratch_ / "stderr")};
}

Outcome run_finflow(const std::vector<std::string>& arguments, const Launch& launch) {
  return Process(arguments, launch).wait();
}

}  // namespace finflow::test
