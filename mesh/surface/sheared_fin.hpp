// Gentle waves as flat plates on a grid that follows them, whose cells may be much thicker than the fin.
#pragma once

#include "mesh/surface/kinds.hpp"

namespace finflow::mesh {

struct WaveSheet {
  double extent;   // along z [m]
  double slope;    // the steepest
  bool is_folded;  // it has an edge at each crest
};

// The surface's tubes, round or flat, with a fin whose middle lies at the shear's height.
Blueprint sheared_fin_blueprint(const SurfaceDimensions& surface, GridRequest request, Shear shear,
                                const WaveSheet& sheet);

}  // namespace finflow::mesh
