#pragma once

#include <vector>

namespace finflow::solver {

// A fixed rearrangement of a plane's values, in which each run of eight draws on two runs of eight in the
// source. That lets it use register permutes, several times faster than a gather.
class Shuffle {
 public:
  Shuffle() = default;
  // Output n is source[from[n]], or zero if from[n] is negative. A run's second source run starts
  // `second_run` after its first.
  Shuffle(const std::vector<int>& from, int second_run);

  void copy(const float* source, float* output) const;
  void add(const float* source, float* output) const;

  static constexpr int run = 8;

 private:
  template <bool adding>
  void apply(const float* source, float* output) const;

  int second_run_ = 0;
  std::vector<int> starts_;  // of each run's first source run
  std::vector<int> picks_;   // 0-7: from the first source run; 8-15: from the second; negative: zero
};

}  // namespace finflow::solver
