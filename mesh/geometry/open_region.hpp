#pragma once

#include <boost/container/small_vector.hpp>

#include "mesh/geometry/shape.hpp"

namespace finflow::mesh {

// A point and the length or area that it stands for.
struct Sample {
  PlanePoint point{};
  double weight = 0;
};

// These lists are made for every cell near a tube, so they avoid the heap.
using Samples = boost::container::small_vector<Sample, 30>;
using NearShapes = boost::container::small_vector<const Shape*, 4>;

// Gauss points on the part outside `shapes` of a line along `axis`, whose other coordinate is `across`.
Samples sample_open_line(const NearShapes& shapes, int axis, const Interval& span, double across);

// Gauss points on the part of a rectangle outside `shapes`.
Samples sample_open_rectangle(const NearShapes& shapes, const Interval& x, const Interval& y);

}  // namespace finflow::mesh
