#pragma once

#include <array>
#include <vector>

namespace finflow {

// Values at the nodes of a rectilinear grid with ascending coordinates; x runs fastest. NaN is a blank.
struct GridValues {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> values;

  [[nodiscard]] double at(std::size_t i, std::size_t j) const { return values[j * x.size() + i]; }

  // Bilinear; held constant beyond the outermost nodes.
  [[nodiscard]] double interpolate(double at_x, double at_y) const;
};

using Polyline = std::vector<std::array<double, 2>>;

// The lines on which the values equal `level`, by marching squares. They end at edges and blanks.
std::vector<Polyline> contour_lines(const GridValues& grid, double level);

// Closed outlines of the region where the values are at least `level`, to be filled by the even-odd rule.
std::vector<Polyline> contour_regions(const GridValues& grid, double level);

// Without the points that lie within `tolerance` of the line through their neighbours (Douglas-Peucker).
Polyline simplified(const Polyline& line, double tolerance);

}  // namespace finflow
