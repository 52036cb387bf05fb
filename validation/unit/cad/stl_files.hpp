// Small solids in millimetres, and the cases that read them.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "input/case/case_reader.hpp"
#include "mesh/geometry/triangles.hpp"
#include "validation/support/test.hpp"

namespace finflow::test {

// Each corner's x, y and z become its coordinates along `axes`, times `factors`, plus `shift`.
struct Move {
  mesh::Counts axes{0, 1, 2};
  mesh::Point factors{1, 1, 1};
  mesh::Point shift{};
};

inline mesh::Triangles moved(mesh::Triangles solid, const Move& move) {
  for (mesh::Triangle& triangle : solid) {
    for (mesh::Point& corner : triangle) {
      const mesh::Point from = corner;
      for (const int n : {0, 1, 2}) corner[n] = from[move.axes[n]] * move.factors[n] + move.shift[n];
    }
  }
  return solid;
}

inline mesh::Triangles scaled(const mesh::Triangles& solid, double factor) {
  return moved(solid, {.factors = {factor, factor, factor}});
}

inline mesh::Triangles joined(mesh::Triangles solid, const mesh::Triangles& other) {
  solid.insert(solid.end(), other.begin(), other.end());
  return solid;
}

// A sheet over y through the points (x, z) of its middle, `height` thick along z.
inline mesh::Triangles bent_sheet(const std::vector<std::array<double, 2>>& middle, double height, double y0,
                                  double y1) {
  mesh::Triangles solid;
  const auto corner = [&](std::size_t n, int around) {
    return mesh::Point{middle[n][0], around % 4 == 1 || around % 4 == 2 ? y1 : y0,
                       middle[n][1] + (around % 4 < 2 ? -height : height) / 2};
  };
  const auto add = [&](const std::array<mesh::Point, 4>& p) {
    solid.insert(solid.end(), {{p[0], p[1], p[2]}, {p[0], p[2], p[3]}});
  };
  const std::size_t last = middle.size() - 1;
  for (std::size_t n = 0; n < last; ++n) {
    for (int around = 0; around < 4; ++around)
      add({corner(n, around), corner(n, around + 1), corner(n + 1, around + 1), corner(n + 1, around)});
  }
  add({corner(0, 3), corner(0, 2), corner(0, 1), corner(0, 0)});
  add({corner(last, 0), corner(last, 1), corner(last, 2), corner(last, 3)});
  return solid;
}

inline mesh::Triangles plate(double x0, double x1, double y0, double y1, double z = 0) {
  return bent_sheet({{x0, z}, {x1, z}}, 0.2, y0, y1);
}

// Slopes of 3 in 4, so the sheet is 1.25 times as long as the core and 0.2 thick.
inline mesh::Triangles herringbone(double y0 = 0, double y1 = 10) {
  std::vector<std::array<double, 2>> middle;
  for (int n = 0; n <= 8; ++n) middle.push_back({4.0 * n, 3.0 * (n % 2)});
  return bent_sheet(middle, 0.25, y0, y1);
}

inline std::string binary_stl(const mesh::Triangles& solid) {
  std::string bytes = "solid is how some programs begin a binary file";
  bytes.resize(80, ' ');
  const auto append = [&](auto number) {
    bytes.append(std::bit_cast<std::array<char, 4>>(number).data(), 4);
  };
  append(static_cast<std::uint32_t>(solid.size()));
  for (const mesh::Triangle& triangle : solid) {
    bytes.append(12, '\0');
    for (const mesh::Point& corner : triangle) {
      for (const double coordinate : corner) append(static_cast<float>(coordinate));
    }
    bytes.append(2, '\0');
  }
  return bytes;
}

inline std::string ascii_stl(const mesh::Triangles& solid) {
  std::string text = "solid fin\r\n";
  for (const mesh::Triangle& triangle : solid) {
    text += "facet normal 0 0 0\r\nouter loop\r\n";
    for (const mesh::Point& corner : triangle) text += fmt::format("vertex {}\r\n", fmt::join(corner, " "));
    text += "endloop\r\nendfacet\r\n";
  }
  return text + "endsolid fin\r\n";
}

// Both cores are 32 mm deep, and their strips 10 mm wide.
inline constexpr const char* round_tubes = R"([surface]
type = "stl"
fin_file = "fin.stl"
rows = 2
tube_diameter = "7.6 mm"
transverse_pitch = "20 mm"
longitudinal_pitch = "16 mm"
fin_pitch = "2 mm"
fin_material = "aluminium"
)";
inline constexpr const char* flat_tubes = R"([surface]
type = "stl"
fin_file = "fin.stl"
tube_shape = "flat"
tube_depth = "32 mm"
tube_thickness = "2 mm"
fin_height = "18 mm"
fin_pitch = "2 mm"
fin_material = "aluminium"
)";
inline constexpr const char* slow_flow = R"([flow]
reynolds = 100
inlet_temperature = "20 C"
wall_temperature = "60 C"
)";

inline Case stl_case(const std::string& bytes, const std::vector<std::string>& settings = {},
                     const std::string& tubes = round_tubes) {
  const TempFolder folder;
  folder.write("fin.stl", bytes);
  return read_case(load_case_document(
                       {.file = folder.write("case.toml", tubes + slow_flow), .overrides = settings}))
      .coil;
}

}  // namespace finflow::test
