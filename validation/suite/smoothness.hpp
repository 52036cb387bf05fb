#pragma once

#include <vector>

namespace finflow::validation {

// The relative steps between values at evenly spaced settings, less the trend, which is their median.
// A value that is not finite makes all of them NaN.
std::vector<double> detrended_steps(const std::vector<double>& values);

}  // namespace finflow::validation
