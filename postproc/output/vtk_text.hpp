// The contents of field files, as VTK writes them.
#pragma once

#include <string>
#include <vector>

#include "postproc/output/fin_surface.hpp"

namespace finflow {

// A .vtr file of the snapshot's cells.
std::string vtk_piece_text(const Snapshot& snapshot);

struct FieldPiece {
  mesh::Box box;
  std::string file;
};

// A .pvtr file for pieces that tile the grid. It leaves out the empty ones.
std::string vtk_index_text(const std::vector<FieldPiece>& pieces);

// A .vtp file.
std::string vtk_surface_text(const FinSurface& surface);

struct FieldFrame {
  double time = 0;  // simulated [s]
  std::string file;
};

// A .pvd file.
std::string vtk_series_text(const std::vector<FieldFrame>& frames);

}  // namespace finflow
