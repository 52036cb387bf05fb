#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

namespace finflow::test {

// A fields.pvtr as VTK's own reader assembles it.
struct StoredFields {
  std::array<std::vector<double>, 3> faces;
  std::map<std::string, std::vector<double>> arrays;  // x fastest; a vector's components side by side
};

StoredFields read_fields(const std::string& file);

}  // namespace finflow::test
