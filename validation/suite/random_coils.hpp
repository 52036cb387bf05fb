#pragma once

#include "validation/suite/coils.hpp"

namespace finflow::validation {

struct RandomCoil {
  Drawing drawing;
  double reynolds;
};

// Ordinary coils, the same on every platform; a longer list begins with the shorter one.
std::vector<RandomCoil> random_coils(int count);

}  // namespace finflow::validation
