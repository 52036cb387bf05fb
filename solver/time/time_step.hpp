#pragma once

#include <algorithm>
#include <limits>

#include "solver/vocabulary.hpp"

namespace finflow::solver {

// One step of the second-order backward difference formula, BDF2 (Curtiss and Hirschfelder 1952), in the form
//
//   du/dt = rate (u - target),   rate = 3 / (2 dt),   target = u_now + (u_now - u_before) / 3.
//
// The first step is a backward Euler step. When dt changes, the last change is rescaled to fit it. Either
// costs an error of order dt^2 once, so the order stays 2 as long as dt changes seldom.
class BackwardStep {
 public:
  // Goes on to a step of this length [s]. Returns whether the rate has changed.
  bool next(double length) {
    const double old_rate = rate_;
    stretch_ = length_ > 0 ? length / length_ : 0;
    rate_ = (length_ > 0 ? 1.5 : 1) / length;
    length_ = length;
    return rate_ != old_rate;
  }

  [[nodiscard]] double length() const { return length_; }  // [s]
  [[nodiscard]] double rate() const { return rate_; }      // [1/s]

  // Begins the step for `count` values: keeps them in `before`, and calls use(n, target) for each. Then it
  // moves them on by `share` of their last change, as the first guess.
  template <class Use>
  void begin(int count, double* values, float* before, double share, Use use) const {
    for_each_value(count, [=, stretch = stretch_](Index n) {
      const double now = values[n];
      const double change = stretch * (static_cast<float>(now) - before[n]);
      before[n] = static_cast<float>(now);
      use(n, static_cast<float>(now + change * (1.0 / 3)));
      values[n] = now + share * change;
    });
  }

 private:
  double length_ = 0;
  double rate_ = 0;
  double stretch_ = 0;  // this step over the last
};

// Follows the longest step that the flow allows, but changes seldom: at once if the step is too long, and
// after a while if it is too short.
class AutomaticStep {
 public:
  explicit AutomaticStep(double length = 0) : length_(length) {}

  [[nodiscard]] double length() const { return length_; }  // [s]

  void review(double allowed) {
    constexpr double slack = 1.1;
    constexpr double most_growth = 1.5;
    constexpr int reviews_before_growth = 25;
    least_allowed_ = std::min(least_allowed_, allowed);
    if (length_ == 0 || length_ > slack * allowed) {
      *this = AutomaticStep(allowed);
    } else if (++reviews_ == reviews_before_growth) {
      const bool too_short = least_allowed_ > slack * length_;
      *this = AutomaticStep(too_short ? std::min(least_allowed_, most_growth * length_) : length_);
    }
  }

 private:
  double length_;
  double least_allowed_ = std::numeric_limits<double>::infinity();
  int reviews_ = 0;
};

}  // namespace finflow::solver
