// A fin seen along z: where the lines through the cells of a plane grid pass through its metal [m].
#pragma once

#include <span>

#include "mesh/geometry/shape.hpp"
#include "mesh/geometry/triangles.hpp"
#include "mesh/grid/grid.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

class FinPlan {
 public:
  // Each line lies at its cell's centre or, if `scattered`, somewhere in the cell. Sums over scattered lines
  // are not biased by edges that run along the grid.
  FinPlan(const Triangles& fin, GridLines x, GridLines y, bool scattered = false);

  [[nodiscard]] const GridLines& lines(int axis) const { return lines_[axis]; }
  [[nodiscard]] PlanePoint place(int i, int j) const;
  // The stretches of z in the metal, lowest first. Bodies that overlap count once.
  [[nodiscard]] std::span<const Interval> chords(int i, int j) const {
    const std::size_t line = static_cast<std::size_t>(j) * lines_[X].cells() + i;
    return {chords_.begin() + first_chord_[line], chords_.begin() + first_chord_[line + 1]};
  }
  // The middle of the lowest chord; not a number if there is none.
  [[nodiscard]] double height(int i, int j) const;

  // Calls visit(i, j) for every line.
  template <typename Visit>
  void for_each_line(const Visit& visit) const {
    for (int j = 0; j < lines_[Y].cells(); ++j) {
      for (int i = 0; i < lines_[X].cells(); ++i) visit(i, j);
    }
  }

 private:
  struct Crossing {
    std::size_t line;
    double z;
    int entering;  // 1 or -1
  };
  void cross(const Triangle& triangle, std::vector<Crossing>& crossings) const;

  std::array<GridLines, 2> lines_;
  double scatter_;
  std::vector<Interval> chords_;
  std::vector<std::ptrdiff_t> first_chord_;  // by line, and one more
};

// Cells of equal width.
GridLines even_lines(const Interval& span, int cells);

// The y of the simulated strip in which a fin is bare: a flat tube and the folds on it are left out.
Interval bare_strip(const SurfaceDimensions& surface);

// From a point within one transverse pitch to the nearest collar, or to the folds on a flat tube; negative
// inside.
double tube_distance(const SurfaceDimensions& surface, const PlanePoint& point);

// For each row of lines along an axis: how far the fin's top rises and falls outside the tubes, openings
// included.
std::vector<double> formed_travel(const FinPlan& plan, const SurfaceDimensions& surface, Axis along);
int most_formed_line(std::span<const double> travel, double thickness);

// The row of lines along x whose section shows most of the fin's shape.
int most_formed_row(const FinPlan& plan, const SurfaceDimensions& surface);

}  // namespace finflow::mesh
