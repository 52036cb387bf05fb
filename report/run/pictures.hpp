// Drawings of a run's fields, and of a formed fin's true shape.
#pragma once

#include <string>
#include <vector>

#include "mesh/geometry/triangles.hpp"
#include "mesh/surface/dimensions.hpp"
#include "postproc/output/field_planes.hpp"
#include "report/drawing/svg.hpp"
#include "report/page/page.hpp"

namespace finflow {

// Speed with streamlines, pressure, temperatures and the local h, to scale and mirrored to three half
// pitches. Each quantity has one colour scale over all stretches.
// Of an `instant` only the air's speed and temperature are drawn, with other ids, so that a page can hold
// both.
std::vector<Picture> field_pictures(const std::vector<FieldPlanes>& stretches, const Display& display,
                                    bool instant = false);

// Paths along the velocity in the plane: evenly spaced from the upstream edge, and round each eddy.
std::vector<Polyline> streamlines(const FieldPlanes& planes);

// The outlines of a section, repeated at the fin pitch, as far as they show within the ranges of the scales.
// `id` must be unique in the page.
std::string repeated_section(const std::vector<Polyline>& outlines, double pitch, const svg::Scale& x,
                             const svg::Scale& z, const std::string& id, const std::string& colour);

// An SVG document of the fin as it will be simulated: from above, with its tubes, and in two sections.
std::string fin_picture(const mesh::SurfaceDimensions& surface, const mesh::Triangles& fin);

}  // namespace finflow
