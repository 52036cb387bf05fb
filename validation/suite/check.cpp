#include "validation/suite/check.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace finflow::validation {

double Check::deviation() const { return reference == 0 ? no_result : result / reference - 1; }

Check within(std::string name, double reference, double result, double relative_tolerance) {
  const double margin = relative_tolerance * std::abs(reference);
  return {
      std::move(name), reference, result,
      Band{reference - margin, reference + margin, fmt::format("within {:.3g} %", 100 * relative_tolerance)}};
}

Check between(std::string name, double reference, double result, double low, double high) {
  return {std::move(name), reference, result, Band{low, high, fmt::format("{:g} to {:g}", low, high)}};
}

Check at_least(std::string name, double reference, double result, double low) {
  return {std::move(name), reference, result, Band{.low = low, .text = fmt::format("at least {:g}", low)}};
}

Check at_most(std::string name, double reference, double result, double high) {
  return {std::move(name), reference, result, Band{.high = high, .text = fmt::format("at most {:g}", high)}};
}

Verdict verdict_of(const Check& check) {
  if (!std::isfinite(check.result)) return Verdict::fail;
  if (std::isinf(check.band.low) && std::isinf(check.band.high)) return Verdict::reported;
  return check.result >= check.band.low && check.result <= check.band.high ? Verdict::pass : Verdict::fail;
}

}  // namespace finflow::validation
