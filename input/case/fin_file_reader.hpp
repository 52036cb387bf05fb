#pragma once

#include <filesystem>

#include "base/input/table.hpp"
#include "mesh/cad/solid.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow {

// Reads fin_file into a surface whose other keys have been read, and fills in what follows from the fin's
// thickness. The cases of a sweep share one reading of the file. Throws InputError, which may name
// only a key.
void read_fin_file(const Table& table, mesh::SurfaceDimensions& surface);

inline constexpr std::size_t max_stl_triangles = 5'000'000;

// Three corners for each triangle of an ASCII or binary STL file. Throws InputError for the key fin_file.
std::vector<mesh::FilePoint> read_stl_corners(const std::filesystem::path& file);

}  // namespace finflow
