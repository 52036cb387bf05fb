// What all corrugated fins between flat tubes share.
#pragma once

#include "mesh/surface/kinds.hpp"

namespace finflow::mesh {

// Of rectangular channels, with the cut edges if the fin is cut into strips.
SurfaceAreas flat_tube_areas(const SurfaceDimensions& surface, std::optional<double> strip_length = {});

// From a flat tube's middle to the air [m]. The folds of the fin lie on the tube.
double flat_tube_wall(const SurfaceDimensions& surface);

// The x at which the tubes begin and end [m].
std::vector<double> row_ends(const SurfaceDimensions& surface);

// Half a tube along y = 0, and a grid from there to midway between two tubes. Its cells are `at_wall` wide on
// the tube [m], and grow from there up to `widest`.
Blueprint flat_tube(const SurfaceDimensions& surface, double at_wall, double growth, double widest);

// That with the grid along x and y of a formed fin.
Blueprint between_flat_tubes(const SurfaceDimensions& surface);

}  // namespace finflow::mesh
