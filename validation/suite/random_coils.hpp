#pragma once

#include "validation/suite/coils.hpp"

namespace finflow::validation {

struct RandomCoil {
  Drawing drawing;
  double reynolds;
};

// Ordinary coils, the same on every platform; a longer list begins with the shorter one.
std::vector<RandomCoil> random_coils(int count);

enum class FormedFin { wavy, wavy_on_flat_tubes, louver, louver_on_flat_tubes, winglet };

// Forty coils in the usual ranges of this fin, the same on every platform.
std::vector<Case> random_formed_fins(FormedFin fin);

Findings check_random_fins(const Setting& setting, FormedFin fin);

}  // namespace finflow::validation
