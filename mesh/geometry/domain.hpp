#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "mesh/geometry/shape.hpp"
#include "mesh/geometry/shear.hpp"
#include "mesh/grid/grid.hpp"

namespace finflow::mesh {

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
  std::shared_ptr<const Shear> shear{};  // optional; not with a sheet, nor in time
  // Optional: what domain_cuts gives for the cells, which many need. Reset it with any change above.
  std::shared_ptr<const CutPlane> cell_cuts{};
};

}  // namespace finflow::mesh
