// Fins of any shape, given as a solid of triangles: waves, louvers, winglets and CAD files.
#pragma once

#include "mesh/geometry/triangles.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow::mesh {

// The surface's tubes, round or flat, with this fin, and a grid that resolves its sheet.
//
// The fin is one sheet of fin_thickness, with its leading edge at x = 0 and the first tube's centre at y = 0.
// It covers the core's depth, or one period, and at least 0 <= y <= transverse_pitch / 2. It may lie at any z
// and be higher than fin_pitch, at which it repeats. The tubes override it.
Blueprint formed_fin_blueprint(const SurfaceDimensions& surface, const GridRequest& request, Triangles fin);

}  // namespace finflow::mesh
