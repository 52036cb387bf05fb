// A fin of any shape, and where it crosses the lines of a grid.
#pragma once

#include <optional>

#include "mesh/geometry/shape.hpp"
#include "mesh/geometry/triangles.hpp"
#include "mesh/grid/grid.hpp"

namespace finflow::mesh {

// A conducting solid that need not follow the grid. It repeats along the grid's periodic axes.
// To be tight and to conduct, it must be thicker than the cells are along its normal.
struct Sheet {
  Triangles triangles;
  double conductivity = 0;  // [W/(m K)]
  double thickness = 0;     // [m]
};

// The stretches inside a sheet of the lines along one axis through the nodes at `location` (an axis or
// centred), for a box of the grid and a margin round it.
class SheetLines {
 public:
  SheetLines(const Sheet& sheet, const Grid& grid, const Box& box, int location, Axis axis);

  static constexpr int margin = 4;

  // The stretch that holds the node, if one does; a node on the surface is inside.
  [[nodiscard]] std::optional<Interval> chord(const Counts& node) const;
  // From a node to the sheet towards `side` (-1 or 1) [m]; zero inside it, and infinite if it is not there.
  [[nodiscard]] double distance(const Counts& node, int side) const;

 private:
  struct Crossing {
    double position;
    int entering;  // 1 or -1
  };
  void cross(const Triangle& triangle, std::vector<std::vector<Crossing>>& crossings) const;
  [[nodiscard]] std::size_t line(const Counts& node) const;
  [[nodiscard]] double position(const Counts& node) const {
    return nodes_[axis_][node[axis_] - first_[axis_]];
  }

  Axis axis_;
  std::array<int, 2> across_;  // the other axes, in right-handed order
  double rounding_;            // [m]
  Counts first_;
  std::array<std::vector<double>, 3> nodes_;
  std::vector<std::vector<Interval>> chords_;  // by line, in order
};

}  // namespace finflow::mesh
