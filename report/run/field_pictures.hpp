#pragma once

#include <string>
#include <vector>

#include "postproc/output/field_planes.hpp"
#include "report/page/page.hpp"

namespace finflow {

// Speed with streamlines, pressure, temperatures and the local h, to scale and mirrored to three half
// pitches. Each quantity has one colour scale over all stretches.
std::vector<Picture> field_pictures(const std::vector<FieldPlanes>& stretches, const Display& display);

// Of those, the speed and the temperature of the air. Their ids differ, so that one page can hold both sets.
std::vector<Picture> instant_pictures(const std::vector<FieldPlanes>& stretches, const Display& display);

// Paths along the velocity in the plane: evenly spaced from the upstream edge, and round each eddy.
std::vector<Polyline> streamlines(const FieldPlanes& planes);

}  // namespace finflow
