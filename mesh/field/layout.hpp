#pragma once

#include <cstddef>
#include <vector>

#include "mesh/box.hpp"

namespace finflow::mesh {

using Index = std::ptrdiff_t;

// Where a rank's cells lie in memory: y fastest, then z, then x.
//
// Kernels sweep a whole y-z plane as one flat range, ghost and padding columns included, so that they
// vectorise however few cells a row has. z has ghosts only if it is periodic: otherwise a neighbour beyond
// it falls in the adjacent plane and meets a zero coefficient. A face value is stored with the cell below the
// face.
struct Layout {
  static constexpr int ghost_planes = 2;
  static constexpr int row_alignment = 8;
  static constexpr int plane_alignment =
      16;  // the widest vector; a scalar remainder would cost a quarter more

  Counts size{};
  int ghost_columns = 1;
  int ghost_rows = 0;
  int row = 0;    // stride along z
  int plane = 0;  // stride along x

  Layout() = default;
  // Without `ghosts` along y, one column of zeros lies between each row and the next.
  Layout(const Counts& cells, int ghosts, bool periodic_z = false)
      : size(cells),
        ghost_columns(std::max(ghosts, 1)),
        ghost_rows(periodic_z ? 2 : 0),
        row(round_up(cells[Y] + ghost_columns + ghosts, row_alignment)),
        plane(round_up(row * (cells[Z] + 2 * ghost_rows), plane_alignment)) {}

  static int round_up(int count, int multiple) { return (count + multiple - 1) / multiple * multiple; }
  [[nodiscard]] int stride(int axis) const { return axis == X ? plane : axis == Y ? 1 : row; }
  [[nodiscard]] bool periodic_z() const { return ghost_rows > 0; }
  // The lowest row that holds faces: that of the ghosts below, if there are any.
  [[nodiscard]] int lowest_row() const { return periodic_z() ? -1 : 0; }
  [[nodiscard]] int row_start(int k) const { return (k + ghost_rows) * row; }
  [[nodiscard]] int in_plane(int j, int k) const { return row_start(k) + j + ghost_columns; }
  [[nodiscard]] Index at(int i, int j, int k) const { return Index{i} * plane + in_plane(j, k); }
  [[nodiscard]] Index stored_values() const { return Index{size[X] + 2 * ghost_planes} * plane; }
  // A table of the x-y columns has one row for each plane from -1 on.
  [[nodiscard]] Index in_columns(int i, int j) const { return Index{i + 1} * row + j + ghost_columns; }
  [[nodiscard]] Index stored_columns() const { return Index{size[X] + 1} * row; }
};

// 1 at a plane's owned places and 0 at its ghosts and padding.
inline std::vector<float> owned_places(const Layout& layout) {
  std::vector<float> owned(layout.plane);
  for (int k = 0; k < layout.size[Z]; ++k) std::fill_n(&owned[layout.in_plane(0, k)], layout.size[Y], 1.0F);
  return owned;
}

}  // namespace finflow::mesh
