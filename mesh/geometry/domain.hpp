#pragma once

#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <vector>

#include "mesh/geometry/sheet.hpp"

namespace finflow::mesh {

// A grid whose layers follow a wavy fin, which is then a flat plate on it.
//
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

struct CutPlane;

using Shapes = std::vector<std::shared_ptr<const Shape>>;

// The conductivity of a solid held at the wall temperature.
inline constexpr double isothermal = std::numeric_limits<double>::infinity();

// The conductivity of a hole, which lets fluid through the plates listed before it.
inline constexpr double opening = 0;

// A solid that fills the cells whose centres it holds, so its faces should lie on grid lines.
struct Plate {
  Point low{};
  Point high{};
  double conductivity = isothermal;        // [W/(m K)]
  std::shared_ptr<const Shape> outline{};  // trims the box in x and y, if given
};

enum class WallModel {
  stepwise,   // a cell is all tube or none; first-order wall gradients
  cut_cells,  // true open areas; second-order wall gradients
};

// A box of fluid with solids in it. Flow enters at the lower end of x and leaves at the upper end.
// The four other sides are planes of symmetry; an isothermal plate along one makes it a wall.
// Where the grid is periodic the ends join instead, and the solids must include the images that come near.
struct Domain {
  Grid grid;
  Shapes tubes;  // isothermal, right through z, and overriding the plates
  std::vector<Plate> plates;
  WallModel walls = WallModel::cut_cells;
  std::shared_ptr<const Sheet> sheet{};  // optional; tubes and plates override it
  std::shared_ptr<const Shear> shear{};  // optional; not with a sheet
  // Optional: what domain_cuts gives for the cells, which many need. Reset it with any change above.
  std::shared_ptr<const CutPlane> cell_cuts{};
};

}  // namespace finflow::mesh
