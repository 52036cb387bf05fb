#pragma once

#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>
#include <functional>

namespace finflow {

// A zero of `function` between two points at which its signs differ, to about 12 digits.
inline double root_between(const std::function<double(double)>& function, double low, double high) {
  constexpr unsigned bits = 41;
  std::uintmax_t evaluations = 200;  // several times what bisection would need
  const auto [left, right] = boost::math::tools::toms748_solve(
      function, low, high, boost::math::tools::eps_tolerance<double>(bits), evaluations);
  return (left + right) / 2;
}

}  // namespace finflow
