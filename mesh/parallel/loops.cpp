#include "mesh/parallel/loops.hpp"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <fstream>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace finflow::mesh {
namespace {

// Treats subnormal numbers as zero while it lives: they cost a hundred cycles and carry nothing here.
class FlushSubnormals {
 public:
#if defined(__SSE2__)
  FlushSubnormals() { _mm_setcsr(saved_ | flush_bits); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

 private:
  static constexpr unsigned flush_bits = 0x8040;
  unsigned saved_ = _mm_getcsr();
#endif
};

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

void share_slabs(const Layout& layout, int first, int last, const void* work,
                 void (*call)(const void* work, int begin, int end)) {
  constexpr int least_values_per_thread = 2000;
  const int planes = last - first;
  const int useful = std::min<Index>(planes / 2, Index{planes} * layout.plane / least_values_per_thread);
  const int threads = std::clamp(useful, 1, omp_get_max_threads());
  const auto run = [&](int thread, int team) {
    [[maybe_unused]] const FlushSubnormals flush;
    call(work, first + planes * thread / team, first + planes * (thread + 1) / team);
  };
  // Even a team of one costs a system call.
  if (threads == 1) {
    run(0, 1);
    return;
  }
#pragma omp parallel num_threads(threads)
  run(omp_get_thread_num(), omp_get_num_threads());
}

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
