// Whether a value lies within the data behind a correlation, published or fitted.
#pragma once

#include <algorithm>
#include <cmath>

namespace finflow {

// An excess up to this is rounding: a limit converted from other units must not exclude its own end point.
inline constexpr double range_rounding = 1e-5;

// How far outside the range the value lies, as a share of the nearer end; negative inside.
inline double excess_over_range(double value, double low, double high) {
  constexpr double single_value_band = 0.03;  // data taken at one value stand for coils this near to it
  const auto share = [](double distance, double end) { return distance / (end == 0 ? 1 : std::abs(end)); };
  return std::max(share(low - value, low), share(value - high, high)) - (low == high ? single_value_band : 0);
}

}  // namespace finflow
