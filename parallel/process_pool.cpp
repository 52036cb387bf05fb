#include "parallel/process_pool.hpp"

#include <omp.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <filesystem>
#include <set>
#include <system_error>

#include "parallel/machine.hpp"
#include "parallel/session.hpp"

namespace finflow {
namespace {

constexpr double never = -1;
std::atomic<double> first_signal_time{never};  // [s]
static_assert(decltype(first_signal_time)::is_always_lock_free);

void note_stop_signal(int number) {
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const double now = static_cast<double>(clock.tv_sec) + 1e-9 * static_cast<double>(clock.tv_nsec);
  double first = never;
  // One stop often arrives twice at once, for the process and for its group.
  if (!first_signal_time.compare_exchange_strong(first, now) && now > first + 1 && number == SIGINT) {
    _exit(128 + number);
  }
}

constexpr std::size_t longest_note = 131'072;  // [bytes]

// As closefrom, which glibc has only since 2.34.
void close_descriptors_above(int last_kept) {
  std::set<int> descriptors;
  std::error_code unlisted;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", unlisted)) {
    descriptors.insert(std::stoi(entry.path().filename()));
  }
  for (const int descriptor : descriptors) {
    if (descriptor > last_kept) close(descriptor);
  }
}

[[noreturn]] void live_as_child(const ChildWork& work, int channel) {
  catch_stop_signals();
  constexpr int to_parent = STDERR_FILENO + 1;
  dup2(channel, to_parent);
  close_descriptors_above(to_parent);  // the folder's lock must end with the parent, not with its last child
  const auto send_note = [](Severity severity, const Diagnostic& note) {
    std::string bytes = packed(note);
    if (bytes.size() >= longest_note) bytes = packed({note.code});
    bytes += static_cast<char>(severity);
    send(to_parent, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  };
  Outcome outcome = Outcome::done;
  if (const auto failure = attempt([&] {
        outcome = work(std::to_string(getpid()), {send_note, stop_signalled});
      })) {
    send_note(Severity::error, failure->diagnostic);
    outcome = failure->outcome;
  }
  end_mpi();
  std::fflush(nullptr);
  _exit(static_cast<int>(outcome));
}

// The running children, and the channel for their notes. No child outlives it, even if the overseer throws.
struct Children {
  Children() {
    if (socketpair(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0, channel.data()) != 0) fail();
  }
  ~Children() {
    for (const pid_t child : running) {
      kill(child, SIGKILL);
      waitpid(child, nullptr, 0);
    }
    for (const int end : channel) close(end);
  }
  Children(const Children&) = delete;
  Children& operator=(const Children&) = delete;

  [[noreturn]] static void fail() {
    throw Error("cannot_start_worker"_code, {{"reason", std::generic_category().message(errno)}});
  }

  void start(const ChildWork& work) {
    std::fflush(nullptr);
    omp_pause_resource_all(omp_pause_soft);  // a child would wait for ever on threads that it did not inherit
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0) fail();
    if (child == 0) {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      if (getppid() != parent) _exit(1);
      live_as_child(work, channel[1]);
    }
    running.insert(child);
  }

  void pass_notes(const Overseer& overseer, int wait_milliseconds) const {
    pollfd inbox{.fd = channel[0], .events = POLLIN, .revents = 0};
    for (; poll(&inbox, 1, wait_milliseconds) > 0; wait_milliseconds = 0) {
      std::string note(longest_note, ' ');
      const ssize_t length = recv(channel[0], note.data(), note.size(), 0);
      if (length <= 0) return;
      overseer.note(static_cast<Severity>(note[length - 1]), unpacked_diagnostic(note.substr(0, length - 1)));
    }
  }

  std::set<pid_t> running;
  std::array<int, 2> channel{};
};

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_stop_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM, SIGUSR1}) {
    sigaction(number, &action, nullptr);
  }
  struct sigaction hang_up {};
  sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // nohup keeps its meaning
  std::signal(SIGPIPE, SIG_IGN);
}

bool stop_signalled() { return first_signal_time != never; }

Outcome run_in_processes(int count, const ChildWork& work, const CrashHandler& on_crash,
                         const Overseer& overseer) {
  Children children;
  for (int c = 0; c < count; ++c) children.start(work);
  constexpr int patience_milliseconds = 10;
  Outcome outcome = Outcome::done;
  bool stopping = false;
  while (!children.running.empty()) {
    if (!stopping && overseer.stop_requested()) {
      stopping = true;
      for (const pid_t child : children.running) kill(child, SIGTERM);
    }
    children.pass_notes(overseer, patience_milliseconds);
    // Each by its id, since the caller may have children of its own.
    for (const pid_t child : std::set(children.running)) {
      int status = 0;
      if (waitpid(child, &status, WNOHANG) == 0) continue;
      children.running.erase(child);
      if (WIFEXITED(status)) {
        if (outcome == Outcome::done) outcome = static_cast<Outcome>(WEXITSTATUS(status));
      } else if (!stopping && on_crash(std::to_string(child), strsignal(WTERMSIG(status)))) {
        children.start(work);
      }
    }
  }
  children.pass_notes(overseer, 0);
  return outcome;
}

int usable_cores() {
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof(cores), &cores);
  return std::max(1, static_cast<int>(std::min<double>(CPU_COUNT(&cores), group_limits().cores)));
}

}  // namespace finflow
