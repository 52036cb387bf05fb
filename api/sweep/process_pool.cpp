#include "api/sweep/process_pool.hpp"

#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <set>
#include <system_error>

#include "api/parallel/machine.hpp"
#include "api/parallel/stop_signal.hpp"

namespace finflow {
namespace {

pid_t start_child(const std::function<int(const std::string&)>& work) {
  std::fflush(nullptr);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a worker process");
  if (child > 0) return child;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  closefrom(STDERR_FILENO + 1);  // the folder's lock must end with the parent, not with its last child
  int status = 1;
  try {
    status = work(std::to_string(getpid()));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
  }
  std::fflush(nullptr);
  _exit(status);
}

}  // namespace

int run_in_processes(int count, const std::function<int(const std::string&)>& work,
                     const std::function<bool(const std::string&, const std::string&)>& on_crash) {
  std::signal(SIGCHLD, SIG_DFL);  // if inherited as ignored, there would be no status to wait for
  std::set<pid_t> children;
  for (int c = 0; c < count; ++c) children.insert(start_child(work));
  int first_failure = 0;
  bool stopping = false;
  while (!children.empty()) {
    if (!stopping && stop_signalled()) {
      stopping = true;
      for (const pid_t child : children) kill(child, SIGTERM);
    }
    int status = 0;
    const pid_t ended = waitpid(-1, &status, WNOHANG);
    if (children.erase(ended) == 0) {
      constexpr useconds_t pause = 10'000;
      usleep(pause);
    } else if (WIFEXITED(status)) {
      first_failure = first_failure != 0 ? first_failure : WEXITSTATUS(status);
    } else if (!stopping && on_crash(std::to_string(ended), strsignal(WTERMSIG(status)))) {
      children.insert(start_child(work));
    }
  }
  return first_failure;
}

int usable_cores() {
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof(cores), &cores);
  return std::max(1, static_cast<int>(std::min<double>(CPU_COUNT(&cores), group_limits().cores)));
}

}  // namespace finflow
