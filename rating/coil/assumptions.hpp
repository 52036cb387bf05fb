// Checks on what a rating takes for granted.
#pragma once

#include "rating/coil/rating.hpp"

namespace finflow {

// Throws InputError for a flow that no coil carries, which is nearly always a slip in a unit.
void refuse_impossible_flows(const RatingCase& rated, const Streams& streams);

// Throws InputError if the water would leave as ice or steam.
void require_liquid_outlet(const RatingCase& rated, double water_outlet_temperature);

// A warning for each assumption that fails.
Diagnostics failed_assumptions(const RatingCase& rated, const Rating& rating);

}  // namespace finflow
