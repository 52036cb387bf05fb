#pragma once

#include <cstdint>

#include "mesh/geometry/cut_plane.hpp"

namespace finflow::mesh {

// What fills each cell of a rank's box and of a margin round it, cut tubes aside.
class Materials {
 public:
  Materials(const Domain& domain, const Box& owned);

  // Beyond the domain a cell is like its periodic image, or the nearest one inside.
  [[nodiscard]] bool fluid(const Counts& cell) const { return kind(cell) == 0; }
  // Whether its centre lies in the domain's sheet. Air may still pass through such a cell's faces.
  [[nodiscard]] bool in_sheet(const Counts& cell) const { return kind(cell) == sheet_kind; }
  // Of a solid cell [W/(m K)].
  [[nodiscard]] double conductivity(const Counts& cell) const { return conductivities_[kind(cell)]; }

 private:
  static constexpr char sheet_kind = 2;

  [[nodiscard]] std::uint8_t kind(const Counts& cell) const {
    return stacks_[stack_of_(cell[X], cell[Y]) + layers_.inside(cell[Z])];
  }

  GridLines layers_;
  std::vector<double> conductivities_;  // by kind: fluid, isothermal, sheet, then those of the plates
  std::vector<std::uint8_t> stacks_;    // the distinct columns of kinds, end to end
  Columns<int> stack_of_;
};

// The domain's cuts at `location`; none with stepwise walls.
std::shared_ptr<const CutPlane> domain_cuts(const Domain& domain, const Box& owned, int location);

}  // namespace finflow::mesh
