#pragma once

#include "validation/suite/coils.hpp"

namespace finflow::validation {

enum class FormedFin { wavy, wavy_on_flat_tubes, louver, louver_on_flat_tubes, winglet };

// Forty coils in the usual ranges of this fin, the same on every platform.
std::vector<Case> random_formed_fins(FormedFin fin);

Findings check_random_fins(const Setting& setting, FormedFin fin);

}  // namespace finflow::validation
