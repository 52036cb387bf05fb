#include "rating/coil/root.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>

namespace finflow {

double root_between(const std::function<double(double)>& function, double low, double high) {
  constexpr unsigned bits = 41;
  std::uintmax_t evaluations = 200;  // several times what bisection would need
  const auto [left, right] = boost::math::tools::toms748_solve(
      function, low, high, boost::math::tools::eps_tolerance<double>(bits), evaluations);
  return (left + right) / 2;
}

}  // namespace finflow
