#include "solver/linear/shuffle.hpp"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace finflow::solver {

Shuffle::Shuffle(const std::vector<int>& from, int second_run)
    : second_run_(second_run), picks_(from.size(), -1) {
  for (std::size_t first = 0; first < from.size(); first += run) {
    // Where the source runs lie far apart, a run may draw on the second alone.
    int start = std::numeric_limits<int>::max();
    for (std::size_t n = first; n < first + run; ++n) {
      if (from[n] >= 0) start = std::min(start, second_run > run ? from[n] % second_run : from[n]);
    }
    starts_.push_back(start == std::numeric_limits<int>::max() ? 0 : start);
    for (std::size_t n = first; n < first + run; ++n) {
      if (from[n] < 0) continue;
      const bool second = from[n] - start >= second_run;
      const int offset = from[n] - start - (second ? second_run : 0);
      if (offset >= run) throw std::logic_error("a shuffle's run draws on too wide a range");
      picks_[n] = offset + (second ? run : 0);
    }
  }
}

template <bool adding>
void Shuffle::apply(const float* source, float* output) const {
  const int* picks = picks_.data();
  const int second_run = second_run_;
  for (const int start : starts_) {
#if defined(__AVX2__)
    const __m256i pick = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(picks));
    const __m256 first = _mm256_permutevar8x32_ps(_mm256_loadu_ps(source + start), pick);
    const __m256 second = _mm256_permutevar8x32_ps(_mm256_loadu_ps(source + start + second_run), pick);
    // A blend reads the sign bit, so bit 3 moves there.
    const __m256 either = _mm256_blendv_ps(first, second, _mm256_castsi256_ps(_mm256_slli_epi32(pick, 28)));
    const __m256 value = _mm256_blendv_ps(either, _mm256_setzero_ps(), _mm256_castsi256_ps(pick));
    _mm256_storeu_ps(output, adding ? value + _mm256_loadu_ps(output) : value);
#else
    for (int n = 0; n < run; ++n) {
      const float value = picks[n] < 0 ? 0 : source[start + picks[n] % run + picks[n] / run * second_run];
      output[n] = adding ? output[n] + value : value;
    }
#endif
    picks += run;
    output += run;
  }
}

void Shuffle::copy(const float* source, float* output) const { apply<false>(source, output); }
void Shuffle::add(const float* source, float* output) const { apply<true>(source, output); }

}  // namespace finflow::solver
