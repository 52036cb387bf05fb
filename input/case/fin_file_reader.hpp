#pragma once

#include "base/input/table.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow {

// Reads fin_file into a surface whose other keys have been read, and fills in what follows from the fin's
// thickness. The cases of a sweep share one reading of the file. Throws InputError, which may name
// only a key.
void read_fin_file(const Table& table, mesh::SurfaceDimensions& surface);

}  // namespace finflow
