// Drawings of a formed fin's true shape.
#pragma once

#include "mesh/geometry/triangles.hpp"
#include "mesh/surface/dimensions.hpp"
#include "report/drawing/svg.hpp"

namespace finflow {

// The outlines of a section, repeated at the fin pitch, as far as they show within the ranges of the scales.
// `id` must be unique in the page.
std::string repeated_section(const std::vector<Polyline>& outlines, double pitch, const svg::Scale& x,
                             const svg::Scale& z, const std::string& id, const std::string& colour);

// An SVG document of the fin as it will be simulated: from above, with its tubes, and in two sections.
std::string fin_picture(const mesh::SurfaceDimensions& surface, const mesh::Triangles& fin);

}  // namespace finflow
