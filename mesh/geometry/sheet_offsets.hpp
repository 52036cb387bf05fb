#pragma once

#include "mesh/geometry/sheet.hpp"

namespace finflow::mesh {

// The shifts along an axis of the sheet's periodic images that reach from `low` to `high`.
std::vector<double> image_shifts(const Sheet& sheet, const GridLines& lines, int axis, double low,
                                 double high);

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
