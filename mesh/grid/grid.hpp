#pragma once

#include <array>
#include <vector>

#include "mesh/box.hpp"

namespace finflow::mesh {

// The grid lines along one axis [m]. Beyond either end the cells repeat if the axis is periodic; otherwise
// they have no width and sit on that end.
class GridLines {
 public:
  GridLines() = default;
  explicit GridLines(std::vector<double> faces, bool periodic = false)
      : faces_(std::move(faces)), periodic_(periodic) {}

  [[nodiscard]] int cells() const { return static_cast<int>(faces_.size()) - 1; }
  [[nodiscard]] const std::vector<double>& faces() const { return faces_; }
  [[nodiscard]] bool periodic() const { return periodic_; }
  [[nodiscard]] double length() const { return faces_.back() - faces_.front(); }

  // The cell between the ends that stands for this one: its periodic image, or the nearest.
  [[nodiscard]] int inside(int cell) const {
    if (cell >= 0 && cell < cells()) return cell;
    return periodic_ ? (cell % cells() + cells()) % cells() : std::clamp(cell, 0, cells() - 1);
  }
  // Whether the cell is `first` or later and not beyond the last; on a periodic axis all are.
  [[nodiscard]] bool contains(int cell, int first = 0) const {
    return periodic_ || (cell >= first && cell < cells());
  }

  [[nodiscard]] double lower(int cell) const {
    return static_cast<std::size_t>(cell) < faces_.size() ? faces_[cell] : lower_beyond_ends(cell);
  }
  [[nodiscard]] double upper(int cell) const { return lower(cell + 1); }
  [[nodiscard]] double width(int cell) const { return upper(cell) - lower(cell); }
  [[nodiscard]] double centre(int cell) const { return (lower(cell) + upper(cell)) / 2; }

  // A staggered unknown sits on its cell's upper face, and its control volume joins two cell centres.
  [[nodiscard]] double node(int cell, bool staggered) const { return staggered ? upper(cell) : centre(cell); }
  [[nodiscard]] double volume_end(int cell, bool staggered) const {
    return staggered ? centre(cell + 1) : upper(cell);
  }
  [[nodiscard]] double volume_width(int cell, bool staggered) const {
    return volume_end(cell, staggered) - volume_end(cell - 1, staggered);
  }
  // From a node to the next.
  [[nodiscard]] double node_gap(int cell, bool staggered) const {
    return node(cell + 1, staggered) - node(cell, staggered);
  }

  // The cell whose lower face is nearest to `position`; cells() at the upper end.
  [[nodiscard]] int nearest_face(double position) const {
    int cell = 0;
    while (cell < cells() && centre(cell) < position) ++cell;
    return cell;
  }

 private:
  [[gnu::noinline]] [[nodiscard]] double lower_beyond_ends(int cell) const {
    if (!periodic_) return faces_[std::clamp(cell, 0, cells())];
    const int periods = (cell - inside(cell)) / cells();
    return faces_[inside(cell)] + periods * length();
  }

  std::vector<double> faces_;
  bool periodic_ = false;
};

using Grid = std::array<GridLines, 3>;

inline Counts cell_counts(const Grid& grid) { return {grid[X].cells(), grid[Y].cells(), grid[Z].cells()}; }

inline Periodic periodic_axes(const Grid& grid) {
  return {grid[X].periodic(), grid[Y].periodic(), grid[Z].periodic()};
}

// Where an unknown lives: on the upper faces along an axis, or at the cell centres.
inline constexpr int centred = 3;

}  // namespace finflow::mesh
