#pragma once

#include <vector>

#include "mesh/geometry/shape.hpp"

namespace finflow::mesh {

// A point and the length or area that it stands for.
struct Sample {
  PlanePoint point{};
  double weight = 0;
};

// Gauss points on the part outside `shapes` of a line along `axis`, whose other coordinate is `across`.
std::vector<Sample> sample_open_line(const std::vector<const Shape*>& shapes, int axis, const Interval& span,
                                     double across);

// Gauss points on the part of a rectangle outside `shapes`.
std::vector<Sample> sample_open_rectangle(const std::vector<const Shape*>& shapes, const Interval& x,
                                          const Interval& y);

}  // namespace finflow::mesh
