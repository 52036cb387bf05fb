#include "mesh/parallel/loops.hpp"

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

}  // namespace finflow::mesh
