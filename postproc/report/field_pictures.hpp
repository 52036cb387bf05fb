#pragma once

#include <string>
#include <vector>

#include "postproc/report/field_planes.hpp"

namespace finflow {

// Speed with streamlines, air temperature and fin temperature as SVG, to scale and mirrored to three half
// pitches. Each quantity has one colour scale over all stretches.
std::vector<std::string> field_pictures(const std::vector<FieldPlanes>& stretches);

// Paths along the velocity in the plane: evenly spaced from the upstream edge, and round each eddy.
std::vector<Polyline> streamlines(const FieldPlanes& planes);

}  // namespace finflow
