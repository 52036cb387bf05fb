#pragma once

#include <functional>

namespace finflow {

// A zero of `function` between two points at which its signs differ, to about 12 digits.
double root_between(const std::function<double(double)>& function, double low, double high);

}  // namespace finflow
