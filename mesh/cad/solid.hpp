// The triangles of a CAD file, made into a closed solid. Lengths are in the file's own unit.
#pragma once

#include <numeric>
#include <vector>

#include "base/diagnostic/error.hpp"
#include "mesh/geometry/triangles.hpp"

namespace finflow::mesh {

using FilePoint = std::array<float, 3>;
using Face = std::array<std::uint32_t, 3>;  // points, anticlockwise seen from outside

struct Solid {
  std::vector<FilePoint> points{};
  std::vector<Face> faces{};
  Diagnostics repairs{};
  std::uint64_t digest = 0;  // of the corners as they were read
  Point low{};
  Point high{};
  bool has_several_bodies = false;
  double area = 0;
  double rough_thickness = 0;  // twice the volume over the area

  [[nodiscard]] Point point(std::uint32_t n) const { return {points[n][X], points[n][Y], points[n][Z]}; }
  [[nodiscard]] Triangle triangle(const Face& face) const {
    return {point(face[0]), point(face[1]), point(face[2])};
  }
};

// Numbers from zero on, in groups that can be joined.
class Groups {
 public:
  explicit Groups(std::size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

  // The member that stands for the group.
  std::uint32_t of(std::uint32_t n) {
    while (parent_[n] != n) n = parent_[n] = parent_[parent_[n]];
    return n;
  }
  void join(std::uint32_t one, std::uint32_t other) { parent_[of(other)] = of(one); }

 private:
  std::vector<std::uint32_t> parent_;
};

// The key that is at fault for whatever is wrong with the file.
inline Place fin_file_key() { return {.key = "surface.fin_file"}; }

// From three corners for each triangle. Joins cracks, drops repeated triangles, closes flat holes and turns
// the triangles outwards. Throws InputError for what cannot be mended safely.
Solid mended_solid(std::vector<FilePoint> corners);

}  // namespace finflow::mesh
