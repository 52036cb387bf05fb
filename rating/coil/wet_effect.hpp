#pragma once

#include "rating/coil/coil.hpp"

namespace finflow {

// The wet correlation as it stands within its range. Those for wet fins rest on few coils and extrapolate
// badly, so beyond the range the dry j and f of `choice` are multiplied by the ratio of wet to dry at the
// nearest point inside. The ratio in j fades with the distance, and f is never below the dry one.
SurfaceCorrelation carried_beyond_range(const SurfaceCorrelation& wet, const AirSideChoice& choice,
                                        const Symbols& rated);

}  // namespace finflow
