// The triangles of a CAD file. All of these throw InputError for the key fin_file.
#pragma once

#include <filesystem>
#include <optional>

#include "mesh/cad/solid.hpp"

namespace finflow {

inline constexpr std::size_t max_cad_triangles = 5'000'000;

// Three corners for each triangle of an ASCII or binary STL file.
std::vector<mesh::FilePoint> read_stl_corners(const std::filesystem::path& file);

// By its first words, whatever its name.
bool is_step_file(const std::filesystem::path& file);

struct StepCorners {
  std::vector<mesh::FilePoint> corners;  // [mm]
  std::string unit;                      // in which it was drawn, as in mesh::file_units; empty for any other
};
StepCorners read_step_corners(const std::filesystem::path& file);

}  // namespace finflow
