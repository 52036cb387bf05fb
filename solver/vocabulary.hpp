#pragma once

#include "mesh/grid/grid.hpp"
#include "mesh/parallel/loops.hpp"
#include "mesh/parallel/partition.hpp"

// The names from mesh that every kernel uses.
namespace finflow::solver {

using mesh::all_axes;
using mesh::Axis;
using mesh::FaceField;
using mesh::Field;
using mesh::for_each_plane;
using mesh::for_each_value;
using mesh::Grid;
using mesh::Index;
using mesh::Layout;
using mesh::Partition;
using mesh::positive_part;
using mesh::sum_over_planes;
using mesh::sum_over_values;
using mesh::X;
using mesh::Y;
using mesh::Z;

// A plane of each of three fields.
template <class T>
std::array<const T*, 3> planes_of(const FaceField<T>& fields, int i) {
  return {fields[X].plane(i), fields[Y].plane(i), fields[Z].plane(i)};
}

}  // namespace finflow::solver
