#pragma once

#include <cstdint>

#include "mesh/geometry/materials.hpp"
#include "mesh/parallel/partition.hpp"

namespace finflow::mesh {

// The sizes of the control volumes at one location (an axis or centred), as tubes and any shear leave them,
// and a byte of flags for each. They cover a rank's nodes, one layer below them and two above.
class ControlVolumes {
 public:
  ControlVolumes(const Domain& domain, const Box& owned, int location);

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const WallFaces& wall_faces() const { return plane_->wall_faces; }
  [[nodiscard]] const Cut& cut(const Counts& node) const { return plane_->cuts(node[X], node[Y]); }

  // Uncut [m].
  [[nodiscard]] double width(const Counts& node, int axis) const {
    return widths_[axis][node[axis] - box_.begin[axis]];
  }
  // To the next node [1/m]; zero across the sides and the outlet.
  [[nodiscard]] double inverse_gap(const Counts& node, int axis) const {
    return inverse_gaps_[axis][node[axis] - box_.begin[axis]];
  }

  // The open area towards the next node over the distance to it [m] is the product of these two.
  [[nodiscard]] double column_link(const Counts& node, int axis) const {
    if (axis != Z) return cut(node).link[axis] * width(node, 1 - axis) * inverse_gap(node, axis);
    return cut(node).open * width(node, X) * width(node, Y) * tilts_[node[X] - box_.begin[X]];
  }
  [[nodiscard]] double layer_link(const Counts& node, int axis) const {
    return axis == Z ? inverse_gap(node, Z) : width(node, Z);
  }
  [[nodiscard]] double area_over_distance(const Counts& node, int axis) const {
    return column_link(node, axis) * layer_link(node, axis);
  }

  // Calls work(node, place) for a layout's columns from -1 on in x and y, with the place in a table of them.
  template <class Work>
  void for_each_column(const Layout& layout, const Work& work) const {
    for (int i = -1; i < layout.size[X]; ++i) {
      for (int j = -1; j < layout.size[Y]; ++j)
        work(Counts{box_.begin[X] + 1 + i, box_.begin[Y] + 1 + j, 0}, layout.in_columns(i, j));
    }
  }

  // See Conductances::diagonal. `coefficient` is a function of x.
  [[nodiscard]] std::vector<float> diagonal_links(const Layout& layout,
                                                  const std::function<double(double)>& coefficient) const;

  // The flags lie with z fastest.
  [[nodiscard]] Index stride(int axis) const { return axis == Z ? 1 : strides_[axis]; }
  std::uint8_t* flags(const Counts& node) { return &flags_[place(node)]; }
  [[nodiscard]] const std::uint8_t* flags(const Counts& node) const { return &flags_[place(node)]; }

  // Calls work(node, flags) for the lowest node of each column, on all threads.
  template <class Work>
  void set_flags(const Work& work) {
#pragma omp parallel for
    for (int i = box_.begin[X]; i < box_.end[X]; ++i) {
      for (int j = box_.begin[Y]; j < box_.end[Y]; ++j) work(Counts{i, j, -1}, flags({i, j, -1}));
    }
  }

 private:
  [[nodiscard]] Index place(const Counts& node) const {
    return (node[X] - box_.begin[X]) * strides_[X] + (node[Y] - box_.begin[Y]) * strides_[Y] + node[Z] + 1;
  }

  const Domain& domain_;
  int location_;
  Box box_;
  std::array<Index, 2> strides_;
  std::shared_ptr<const CutPlane> plane_;
  std::array<std::vector<double>, 3> widths_;
  std::array<std::vector<double>, 3> inverse_gaps_;
  std::vector<double> tilts_;  // 1 + slope^2, along x
  std::vector<std::uint8_t> flags_;
};

// The flags that all six neighbours of a node share.
inline std::uint8_t shared_by_neighbours(const std::uint8_t* flags, Index x_stride, Index y_stride) {
  return flags[-x_stride] & flags[x_stride] & flags[-y_stride] & flags[y_stride] & flags[-1] & flags[1];
}

}  // namespace finflow::mesh
