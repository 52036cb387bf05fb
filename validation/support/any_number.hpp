#pragma once

#include <rapidcheck.h>

#include <cmath>

namespace finflow::test {

// Inside a RapidCheck property: one of a thousand even steps, so that coincidences happen too.
inline double any_between(double low, double high) {
  return std::lerp(low, high, *rc::gen::resize(100, rc::gen::inRange(0, 1001)) / 1000.0);
}

}  // namespace finflow::test
