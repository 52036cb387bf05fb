// The tested coil that is most like a given one. Fitted formulas have poles and turning points beyond their
// data, so they are evaluated there.
#pragma once

#include <string>

#include "correlations/correlation.hpp"

namespace finflow {

// Plates on round tubes that have waves, louvers or slits.
inline bool is_formed_plate(const std::string& fins, mesh::TubeShape tubes) {
  return tubes == mesh::TubeShape::round && fins != "plain" && fins != "annular" && fins != "serrated";
}

// The depth of a serrated fin's cuts, over its height, and the range in which that was tested.
inline double cut_share(const Symbols& x) { return 2 * x["segment_height"] / (x["fin_diameter"] - x.dc); }
inline constexpr double least_tested_cut = 0.5;
inline constexpr double most_tested_cut = 0.99;

// Each of these moves one thing into the law's range, continuously, and leaves the rest.
Symbols with_tested_dimensions(const SurfaceCorrelation& law, const Symbols& x);
Symbols with_tested_flow(const SurfaceCorrelation& law, const Symbols& x);
Symbols with_at_most_tested_rows(const SurfaceCorrelation& law, const Symbols& x);

// `x` with the waves, louvers, slits or strips of `tested`.
Symbols with_features_of(const Symbols& tested, const Symbols& x);

// How much of those features `x` has: 1 if they are as marked or more, and 0 for a plain fin.
double feature_share(const Symbols& tested, const Symbols& x);

}  // namespace finflow
