// Where the walls of the solver's cells truly lie.
#pragma once

#include <vector>

#include "mesh/geometry/materials.hpp"

namespace finflow {

// Anticlockwise, seen from the air. A triangle repeats a corner [m].
using Quad = std::array<std::array<float, 3>, 4>;

// As two triangles from the first corner, as VTK has it [m2].
double area_of(const Quad& quad);

class WallShapes {
 public:
  WallShapes(const mesh::Domain& domain, const mesh::Materials& materials, const mesh::Box& owned);

  // The face between a cell of air and the solid one towards `side` (-1 or 1), less what the tubes cover.
  [[nodiscard]] std::vector<Quad> face(const mesh::Counts& air, mesh::Axis axis, int side) const;

  // The parts of the tubes that cut a cell.
  [[nodiscard]] std::vector<Quad> tubes_in(const mesh::Counts& cell) const;

 private:
  using Arc = std::array<mesh::PlanePoint, 2>;

  void add_arcs(const mesh::Shape& tube, const mesh::Box& owned);
  [[nodiscard]] mesh::Point on_sheet(const mesh::Counts& corner, mesh::Point position) const;
  [[nodiscard]] std::vector<Quad> quads_of(std::vector<mesh::Point> polygon) const;

  const mesh::Domain& domain_;
  const mesh::Materials& materials_;
  std::vector<mesh::SheetLines> sheet_;  // by axis, through the cell centres
  mesh::Columns<std::vector<Arc>> arcs_;
};

}  // namespace finflow
