#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "postproc/output/fin_surface.hpp"

namespace finflow::test {

// A fields.pvtr as VTK's own reader assembles it.
struct StoredFields {
  std::array<std::vector<double>, 3> faces;
  std::map<std::string, std::vector<double>> arrays;  // x fastest; a vector's components side by side
};

StoredFields read_fields(const std::string& file);

// The cell arrays of a fields_walls.vtp, with "area" as VTK measures it and "x", "y" and "z" of a corner.
std::map<std::string, std::vector<double>> read_walls(const std::string& file);

// A fields_fin.vtp, corner by corner of its polygons.
FinSurface read_fin_surface(const std::string& file);

}  // namespace finflow::test
