#pragma once

#include <filesystem>

#include "mesh/cad/solid.hpp"

namespace finflow {

inline constexpr std::size_t max_stl_triangles = 5'000'000;

// Three corners for each triangle of an ASCII or binary STL file. Throws InputError for the key fin_file.
std::vector<mesh::FilePoint> read_stl_corners(const std::filesystem::path& file);

}  // namespace finflow
