#pragma once

#include <cstddef>
#include <vector>

#include "mesh/box.hpp"

namespace finflow::mesh {

using Index = std::ptrdiff_t;

// Where a rank's cells lie in memory: y fastest, then z, then x.
//
// Kernels sweep a whole y-z plane as one flat range, ghost and padding columns included, so that they
// vectorise however few cells a row has. z has no ghosts: a neighbour beyond it falls in the adjacent
// plane and meets a zero coefficient. A face value is stored with the cell below the face.
struct Layout {
  static constexpr int ghost_planes = 2;
  static constexpr int row_alignment = 8;

  Counts size{};
  int ghost_columns = 1;
  int row = 0;    // stride along z
  int plane = 0;  // stride along x

  Layout() = default;
  Layout(const Counts& cells, int ghosts)
      : size(cells),
        ghost_columns(ghosts),
        row((cells[Y] + 2 * ghosts + row_alignment - 1) / row_alignment * row_alignment),
        plane(row * cells[Z]) {}

  [[nodiscard]] int stride(int axis) const { return axis == X ? plane : axis == Y ? 1 : row; }
  [[nodiscard]] int in_plane(int j, int k) const { return k * row + j + ghost_columns; }
  [[nodiscard]] Index at(int i, int j, int k) const { return Index{i} * plane + in_plane(j, k); }
  [[nodiscard]] Index stored_values() const { return Index{size[X] + 2 * ghost_planes} * plane; }
};

// 1 at a plane's owned places and 0 at its ghosts and padding.
inline std::vector<float> owned_places(const Layout& layout) {
  std::vector<float> owned(layout.plane);
  for (int k = 0; k < layout.size[Z]; ++k) std::fill_n(&owned[layout.in_plane(0, k)], layout.size[Y], 1.0F);
  return owned;
}

}  // namespace finflow::mesh
