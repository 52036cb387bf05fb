#pragma once

#include <algorithm>
#include <cmath>

#include "mesh/geometry/materials.hpp"
#include "mesh/geometry/metrics.hpp"

namespace finflow::mesh {

// Conduction in and round a sheet, whose cells are those with their centres in it.
class SheetConduction {
 public:
  SheetConduction(const Domain& domain, const Materials& materials, const Box& owned)
      : grid_(domain.grid), materials_(materials), thickness_(domain.sheet->thickness) {
    for (const Axis axis : all_axes)
      through_centres_.emplace_back(*domain.sheet, grid_, owned, centred, axis);
    for (const Axis axis : {X, Y}) across_faces_.emplace_back(*domain.sheet, grid_, owned, axis, Z);
  }

  // From a cell of air to the sheet's surface, as a share of the way to the next cell, which is in the sheet.
  [[nodiscard]] double way_to_surface(const Counts& air, int axis, int side) const {
    constexpr double least = 0.02;
    const double gap = grid_[axis].node_gap(std::min(air[axis], air[axis] + side), false);
    return std::clamp(through_centres_[axis].distance(air, side) / gap, least, 1.0);
  }

  // Factor on the conductance from a cell of the sheet to the next, which gives the steps of cells the
  // conductance of the smooth sheet. Along x that is k h (1 - n_x^2) for a unit of width and length, where h
  // is the sheet's height along z and n its normal; y is alike. For that to hold, the steps must not add to
  // the resistance, so heat crosses the sheet almost freely. Upright sheets are left as they are.
  [[nodiscard]] double link_factor(const Counts& cell, int axis) const {
    constexpr double across_sheet = 20;
    const std::optional<double> height =
        lying_height(axis == Z ? through_centres_[Z] : across_faces_[axis], cell);
    if (!height) return 1;
    if (axis == Z) return across_sheet;
    const double length = through_centres_[axis].chord(cell).value_or(Interval{}).length();
    const double normal_squared =
        std::clamp(1 - std::pow(thickness_ / *height, 2), 0.0, std::pow(thickness_ / length, 2));
    return *height * (1 - normal_squared) / height_of_cells(cell, shifted(cell, axis, 1));
  }

  // The same from a cell of the sheet to a tube.
  [[nodiscard]] double root_factor(const Counts& cell) const {
    const std::optional<double> height = lying_height(through_centres_[Z], cell);
    return height ? *height / height_of_cells(cell, cell) : 1;
  }

 private:
  // Nothing where the sheet is steeper than about 70 degrees.
  [[nodiscard]] std::optional<double> lying_height(const SheetLines& lines, const Counts& node) const {
    const std::optional<Interval> chord = lines.chord(node);
    return chord && chord->length() < 3 * thickness_ ? std::optional(chord->length()) : std::nullopt;
  }

  // Of the unbroken layers round these two cells in which both are of the sheet [m].
  [[nodiscard]] double height_of_cells(const Counts& one, const Counts& other) const {
    double height = grid_[Z].width(one[Z]);
    for (const int side : {-1, 1}) {
      for (int step = side;
           height < grid_[Z].length() && (grid_[Z].contains(one[Z] + step)) &&
           materials_.in_sheet(shifted(one, Z, step)) && materials_.in_sheet(shifted(other, Z, step));
           step += side)
        height += grid_[Z].width(one[Z] + step);
    }
    return height;
  }

  const Grid& grid_;
  const Materials& materials_;
  double thickness_;
  std::vector<SheetLines> through_centres_;  // by axis
  std::vector<SheetLines> across_faces_;     // along z, through the faces along x and y
};

// Air passes through the open faces of cells whose centres lie in the sheet. A convection scheme sees only
// the metal's temperature there, and would pass too much heat. This takes off the links what makes the value
// on such a face exact for a temperature that rises in proportion to the distance from the surface.
class PassingAir {
 public:
  PassingAir(const Domain& domain, const Partition& partition);

  // `capacity_flux` is the mass flux times the specific heat [W/K].
  void allow_for(const FaceField<float>& capacity_flux, FaceField<float>& link) const;

 private:
  struct Face {
    Index place;
    Axis axis;
    int side;    // on which the metal lies
    double way;  // see way_to_surface; at least a half
  };
  Layout layout_;
  std::vector<std::vector<Face>> faces_;  // by plane, from -1
};

}  // namespace finflow::mesh
