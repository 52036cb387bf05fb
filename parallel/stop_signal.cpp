#include "parallel/stop_signal.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <ctime>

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

}  // namespace finflow
