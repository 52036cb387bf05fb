#include "mesh/parallel/core_sharing.hpp"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <fstream>

namespace finflow::mesh {
namespace {

thread_local CoreSharing* sharing_in_force = nullptr;

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

// The cores on which no other task is running just now, or all of them if the system does not say.
int idle_cores() {
  double load = 0;
  int running = 1;
  std::ifstream("/proc/loadavg") >> load >> load >> load >> running;
  return static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN)) - std::max(running - 1, 0);
}

constexpr double trial_interval = 3;  // [s]

}  // namespace

CoreSharing::CoreSharing()
    : whole_team_(omp_get_max_threads()), since_(omp_get_wtime()), worked_since_(thread_seconds()) {
  if (whole_team_ == 1) return;
  sharing_in_force = this;
  omp_set_num_threads(std::clamp(idle_cores(), 1, whole_team_));
  next_trial_ = since_ + trial_interval;
}

CoreSharing::~CoreSharing() {
  sharing_in_force = nullptr;
  omp_set_num_threads(whole_team_);
}

void CoreSharing::review() {
  constexpr double spell = 0.015;  // [s]
  constexpr double fair_share = 0.75;
  if (sharing_in_force == nullptr) return;
  CoreSharing& own = *sharing_in_force;
  const double now = omp_get_wtime();
  if (now - own.since_ < spell) return;
  const double worked = thread_seconds();
  const double share = (worked - own.worked_since_) / (now - own.since_);
  own.worked_since_ = worked;
  own.since_ = now;
  // One such spell may be a write to the disk.
  own.starved_spells_ = share < fair_share ? own.starved_spells_ + 1 : 0;
  if (own.starved_spells_ >= 2) {
    omp_set_num_threads(std::max(omp_get_max_threads() / 2, 1));
    own.starved_spells_ = 0;
    own.next_trial_ = now + trial_interval;
  } else if (now > own.next_trial_) {
    omp_set_num_threads(own.whole_team_);
  }
}

}  // namespace finflow::mesh
