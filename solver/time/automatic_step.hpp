#pragma once

#include <algorithm>
#include <limits>

namespace finflow::solver {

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
