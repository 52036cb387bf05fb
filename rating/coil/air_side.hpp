#pragma once

#include <vector>

#include "correlations/catalogue.hpp"
#include "rating/coil/coil.hpp"

namespace finflow {

// The case's choice with the defaults filled in, judged at the inlet state. Throws InputError.
AirSideChoice settled_air_side(const RatingCase& rated);

// j or f: the dry value moved towards the wet one by the wet share of the fins. Throws InputError where a
// formula has no physical value. `choice` must be settled.
double blended_factor(AirSideFactor factor, const AirSideChoice& choice, const Symbols& symbols,
                      double wet_share);

// The correlations that have a part in the result, each once.
std::vector<const SurfaceCorrelation*> correlations_in_use(const AirSideChoice& choice, bool wet);

}  // namespace finflow
