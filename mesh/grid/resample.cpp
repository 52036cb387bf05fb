#include "mesh/grid/resample.hpp"

#include <cmath>

#include "mesh/parallel/gather_box.hpp"
#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {
namespace {

// The two source nodes round a target node, and their weights.
struct Bracket {
  std::array<int, 2> node;
  std::array<double, 2> weight;
};

std::vector<Bracket> brackets(const GridLines& from, const GridLines& to, const Box& owned, int axis,
                              bool staggered) {
  const double stretch = from.length() / to.length();
  std::vector<Bracket> found;
  int lower = 0;
  for (int cell = owned.begin[axis]; cell < owned.end[axis]; ++cell) {
    const double position = from.lower(0) + stretch * (to.node(cell, staggered) - to.lower(0));
    while (lower + 2 < from.cells() && from.node(lower + 1, staggered) <= position) ++lower;
    const int upper = std::min(lower + 1, from.cells() - 1);
    const double share =
        upper == lower ? 0 : (position - from.node(lower, staggered)) / from.node_gap(lower, staggered);
    found.push_back({{lower, upper}, {1 - std::clamp(share, 0.0, 1.0), std::clamp(share, 0.0, 1.0)}});
  }
  return found;
}

}  // namespace

void resample(const Grid& from, const BoxReader& read, const Grid& to, const Partition& partition,
              int location, Field<double>& field) {
  std::array<std::vector<Bracket>, 3> along;
  Box box;
  for (const Axis axis : all_axes) {
    along[axis] = brackets(from[axis], to[axis], partition.owned(), axis, axis == location);
    box.begin[axis] = along[axis].front().node[0];
    box.end[axis] = along[axis].back().node[1] + 1;
  }
  const std::vector<double> values = read(box);
  for_each_cell(partition.layout(), [&](int i, int j, int k) {
    double sum = 0;
    double total_weight = 0;
    for (const int a : {0, 1}) {
      for (const int c : {0, 1}) {
        for (const int b : {0, 1}) {
          const double value =
              values[place_in_box(box, along[X][i].node[a], along[Y][j].node[b], along[Z][k].node[c])];
          const double weight = along[X][i].weight[a] * along[Y][j].weight[b] * along[Z][k].weight[c];
          sum += std::isnan(value) ? 0 : weight * value;
          total_weight += std::isnan(value) ? 0 : weight;
        }
      }
    }
    field[partition.layout().at(i, j, k)] = total_weight > 0 ? sum / total_weight : 0;
  });
}

}  // namespace finflow::mesh
