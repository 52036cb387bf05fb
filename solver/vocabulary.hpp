#pragma once

#include <tuple>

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
using mesh::PlaneWork;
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

// A vector loop that calls work with the values of some fields at each place of the planes first <= i < last.
template <class Work, class... Fields>
void pointwise(const Layout& layout, int first, int last, std::tuple<Fields&...> fields, Work work) {
  for_each_plane(layout, first, last, [&](int i) {
    const auto sweep = [&](auto*... values) {
      for_each_value(layout.plane, [=](int n) { work(values[n]...); });
    };
    std::apply([&](auto&... field) { sweep(field.plane(i)...); }, fields);
  });
}

// The same over the owned planes.
template <class Work, class... Fields>
void pointwise(const Layout& layout, std::tuple<Fields&...> fields, Work work) {
  pointwise(layout, 0, layout.size[X], fields, work);
}

// value(width along y, width along z) at a plane's owned places, and 0 at the others.
template <class Value>
std::vector<float> by_cell_widths(const Grid& grid, const Partition& partition, const Value& value) {
  const Layout& layout = partition.layout();
  std::vector<float> values(layout.plane);
  for (int k = 0; k < layout.size[Z]; ++k) {
    for (int j = 0; j < layout.size[Y]; ++j)
      values[layout.in_plane(j, k)] =
          static_cast<float>(value(grid[Y].width(partition.owned().begin[Y] + j), grid[Z].width(k)));
  }
  return values;
}

}  // namespace finflow::solver
