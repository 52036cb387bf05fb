// A fin of any shape, and where it crosses the lines of a grid.
#pragma once

#include <algorithm>
#include <optional>
#include <span>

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

  // Calls work(node, inside) for the nodes of a box that are in a stretch, or next to one along the axis.
  template <class Work>
  void for_each_near(const Box& box, const Work& work) const {
    const std::vector<double>& nodes = nodes_[axis_];
    Counts node{};
    for (node[across_[0]] = box.begin[across_[0]]; node[across_[0]] < box.end[across_[0]];
         ++node[across_[0]]) {
      for (node[across_[1]] = box.begin[across_[1]]; node[across_[1]] < box.end[across_[1]];
           ++node[across_[1]]) {
        for (const Interval& stretch : chords(node)) {
          const int first =
              first_[axis_] + (std::ranges::lower_bound(nodes, stretch.begin - rounding_) - nodes.begin());
          const int end =
              first_[axis_] + (std::ranges::upper_bound(nodes, stretch.end + rounding_) - nodes.begin());
          for (node[axis_] = std::max(first - 1, box.begin[axis_]);
               node[axis_] < std::min(end + 1, box.end[axis_]); ++node[axis_])
            work(node, node[axis_] >= first && node[axis_] < end);
        }
      }
    }
  }

 private:
  struct Crossing {
    std::size_t line;
    double position;
    int entering;  // 1 or -1
  };
  void cross(const Triangle& triangle, std::vector<Crossing>& crossings) const;
  void join(const std::vector<Crossing>& crossings);
  [[nodiscard]] std::span<const Interval> chords(const Counts& node) const {
    const std::size_t line = (node[across_[0]] - first_[across_[0]]) * nodes_[across_[1]].size() +
                             node[across_[1]] - first_[across_[1]];
    return {chords_.data() + first_chords_[line], chords_.data() + first_chords_[line + 1]};
  }
  [[nodiscard]] double position(const Counts& node) const {
    return nodes_[axis_][node[axis_] - first_[axis_]];
  }

  Axis axis_;
  std::array<int, 2> across_;  // the other axes, in right-handed order
  double rounding_;            // [m]
  Counts first_;
  std::array<std::vector<double>, 3> nodes_;
  std::vector<Interval> chords_;           // by line, and in order along it
  std::vector<std::size_t> first_chords_;  // of each line, and one past the last
};

// The nearest point of a sheet, for the nodes at `location` in a box that lie within half its thickness of
// it.
class SheetOffsets {
 public:
  SheetOffsets(const Sheet& sheet, const Grid& grid, const Box& box, int location);

  // From a node towards `side` (-1 or 1) to the plane that touches the sheet at that point [m]; infinite if
  // the line does not meet it. Before a flat wall this is the distance to the wall. Beside a sharp edge it is
  // finite even though the line misses the sheet.
  [[nodiscard]] double to_tangent(const Counts& node, int axis, int side) const;

  // The nodes within the reach.
  [[nodiscard]] const std::vector<Counts>& near() const { return near_; }

 private:
  void approach(const Triangle& triangle);
  [[nodiscard]] std::size_t place(std::size_t i, std::size_t j, std::size_t k) const {
    return (i * nodes_[Y].size() + j) * nodes_[Z].size() + k;
  }

  double reach_;  // [m]
  Counts first_;
  std::array<std::vector<double>, 3> nodes_;
  std::vector<std::array<float, 3>> offsets_;  // from each node; infinite beyond the reach
  std::vector<Counts> near_;
};

}  // namespace finflow::mesh
