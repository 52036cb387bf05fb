// A grid whose layers follow a wavy fin, which is then a flat plate on it.
#pragma once

#include <cmath>
#include <functional>
#include <memory>

#include "mesh/geometry/sheet.hpp"

namespace finflow::mesh {

// A point at z on the grid truly lies at z + height(x). Volumes, upright tubes and the areas seen along each
// axis stay as they are. The grid must be periodic along z.
struct Shear {
  std::function<double(double)> height;  // [m]; taken as straight within each cell
  std::vector<double> crests{};          // the x of the peaks and valleys, which coarser grids keep [m]
  std::shared_ptr<const Sheet> fin{};    // in its true shape, for the output

  [[nodiscard]] double slope(const GridLines& x, int cell) const {
    return x.contains(cell) ? (height(x.upper(cell)) - height(x.lower(cell))) / x.width(cell) : 0;
  }

  // The mean of a power of the slope over the control volume of a node.
  [[nodiscard]] double mean_slope(const GridLines& x, int cell, bool staggered, int power) const {
    const auto of = [&](int which) { return std::pow(slope(x, which), power); };
    if (!staggered || of(cell) == of(cell + 1)) return of(cell);
    return std::lerp(of(cell), of(cell + 1), x.width(cell + 1) / (x.width(cell) + x.width(cell + 1)));
  }
};

}  // namespace finflow::mesh
