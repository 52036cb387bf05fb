#pragma once

#include <cmath>
#include <random>

namespace finflow::validation {

// Seeded numbers that are the same on every platform: the standard fixes this generator's output, but not
// that of its distributions.
class Dice {
 public:
  explicit Dice(unsigned seed) : generator_(seed) {}

  double evenly(double low, double high) {
    return std::lerp(low, high, std::ldexp(static_cast<double>(generator_()), -32));
  }
  // Evenly in the logarithm.
  double by_ratio(double low, double high) { return low * std::pow(high / low, evenly(0, 1)); }

 private:
  std::mt19937 generator_;
};

}  // namespace finflow::validation
