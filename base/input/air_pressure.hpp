#pragma once

#include "base/input/table.hpp"

namespace finflow {

struct AirPressure {
  double absolute = 0;                 // [Pa]
  std::optional<double> atmosphere{};  // [Pa], if it follows from the altitude
  bool uses_pressure = false;          // rather than the atmosphere alone
};

// From `pressure` and `altitude`, which may both be missing. A gauge pressure counts from the atmosphere at
// the altitude. An absolute one takes the altitude's place, as for Table::at_most_one_of.
AirPressure read_air_pressure(const std::optional<Value>& pressure, const std::optional<Value>& altitude);

}  // namespace finflow
