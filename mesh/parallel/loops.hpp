#pragma once

#include <omp.h>

#include <array>
#include <vector>

#include "mesh/field/field.hpp"

namespace finflow::mesh {

// While this lives, the calling thread halves its OpenMP team whenever other programs compete for the cores,
// and tries the whole team again from time to time. Threads wait for each other by spinning, so one that
// loses its core holds up the rest for a whole time slice.
class CoreSharing {
 public:
  CoreSharing();
  CoreSharing(const CoreSharing&) = delete;
  CoreSharing& operator=(const CoreSharing&) = delete;
  ~CoreSharing();

  // To be called often, outside parallel regions. Does nothing on a thread that has no CoreSharing.
  static void review();

 private:
  int whole_team_;
  double since_ = 0;         // wall clock [s]
  double worked_since_ = 0;  // this thread's processor time [s]
  double next_trial_ = 0;
  int starved_spells_ = 0;  // in a row
};

// for_each_slab for work of any type.
void share_slabs(const Layout& layout, int first, int last, const void* work,
                 void (*call)(const void* work, int begin, int end));

// Calls work(begin, end) once on each thread, with its share of the planes first <= i < last.
template <class Work>
void for_each_slab(const Layout& layout, int first, int last, const Work& work) {
  share_slabs(layout, first, last, &work,
              [](const void* own, int begin, int end) { (*static_cast<const Work*>(own))(begin, end); });
}

// Inside for_each_slab: waits for the other threads.
inline void wait_for_slabs() {
#pragma omp barrier
}

template <class Work>
void for_each_plane(const Layout& layout, int first, int last, const Work& work) {
  for_each_slab(layout, first, last, [&](int begin, int end) {
    for (int i = begin; i < end; ++i) work(i);
  });
}

// Calls work(i) for each owned plane.
template <class Work>
void for_each_plane(const Layout& layout, const Work& work) {
  for_each_plane(layout, 0, layout.size[X], work);
}

// Calls work(i, j, k) for each owned cell. For set-up and output; kernels sweep planes.
template <class Work>
void for_each_cell(const Layout& layout, const Work& work) {
  for_each_plane(layout, [&](int i) {
    for (int k = 0; k < layout.size[Z]; ++k) {
      for (int j = 0; j < layout.size[Y]; ++j) work(i, j, k);
    }
  });
}

// Zeroes the owned planes, and the ghost plane below them.
template <class T>
void clear(const Layout& layout, Field<T>& field) {
  for_each_plane(layout, -1, layout.size[X], [&](int i) { std::fill_n(field.plane(i), layout.plane, T{0}); });
}

// Sums work(i) over the owned planes, in an order that the thread count does not change.
template <class Work>
double sum_over_planes(const Layout& layout, const Work& work) {
  std::vector<double> parts(layout.size[X]);
  for_each_plane(layout, [&](int i) { parts[i] = work(i); });
  double sum = 0;
  for (const double part : parts) sum += part;
  return sum;
}

// A vector loop over 0 <= n < count. No element may read what another writes.
template <class Work>
[[gnu::flatten]] inline void for_each_value(int count, Work work) {
#pragma omp simd
  for (int n = 0; n < count; ++n) work(n);
}

// The same over a row, whose length is a multiple of eight.
template <class Work>
[[gnu::flatten, gnu::always_inline]] inline void for_each_in_row(int count, Work work) {
  constexpr int half = Layout::row_alignment;
  Index start = 0;
  for (; start + 2 * half <= count; start += 2 * half) {
#pragma omp simd
    for (Index lane = 0; lane < 2 * half; ++lane) work(start + lane);
  }
  if (start == count) return;
#pragma omp simd simdlen(half)
  for (Index lane = 0; lane < half; ++lane) work(start + lane);
}

// A vector loop that sums work(n).
template <class Work>
[[gnu::flatten]] inline auto sum_over_values(int count, Work work) {
  decltype(work(0)) sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int n = 0; n < count; ++n) sum += work(n);
  return sum;
}

// By value, unlike std::max, whose references keep loops from vectorising.
template <class T>
[[gnu::always_inline]] inline T larger(T a, T b) {
  return a > b ? a : b;
}

template <class T>
[[gnu::always_inline]] inline T smaller(T a, T b) {
  return a < b ? a : b;
}

template <class T>
[[gnu::always_inline]] inline T positive_part(T value) {
  return larger(value, T{0});
}

// The size of a negative value; zero for any other.
template <class T>
[[gnu::always_inline]] inline T negative_part(T value) {
  return positive_part(value) - value;
}

}  // namespace finflow::mesh
