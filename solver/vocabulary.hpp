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
using mesh::for_each_in_row;
using mesh::for_each_plane;
using mesh::for_each_value;
using mesh::Grid;
using mesh::Index;
using mesh::Layout;
using mesh::negative_part;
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

// For each plane of the grid, work(i) summed over the ranks that share it. Collective.
template <class Work>
std::vector<double> plane_totals(const Partition& partition, const Work& work) {
  std::vector<double> totals(partition.cells()[X]);
  for_each_plane(partition.layout(), [&](int i) { totals[partition.owned().begin[X] + i] = work(i); });
  partition.sum(totals);
  return totals;
}

}  // namespace finflow::solver
