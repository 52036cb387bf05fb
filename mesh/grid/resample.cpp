#include "mesh/grid/resample.hpp"

#include <cmath>

#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {
namespace {

void copy_overlap(const Box& from_box, const std::vector<double>& from, const Box& to_box,
                  std::vector<double>& to) {
  const Box shared = overlap(from_box, to_box);
  if (shared.cells() == 0) return;
  for (int i = shared.begin[X]; i < shared.end[X]; ++i) {
    for (int k = shared.begin[Z]; k < shared.end[Z]; ++k) {
      std::copy_n(&from[place_in_box(from_box, i, shared.begin[Y], k)], shared.size(Y),
                  &to[place_in_box(to_box, i, shared.begin[Y], k)]);
    }
  }
}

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

std::vector<double> owned_values(const Layout& layout, const Field<double>& field) {
  const Box box{{}, layout.size};
  std::vector<double> values(box.cells());
  for_each_cell(layout,
                [&](int i, int j, int k) { values[place_in_box(box, i, j, k)] = field[layout.at(i, j, k)]; });
  return values;
}

std::vector<double> gather_box(const Partition& partition, const std::vector<double>& owned,
                               const Box& wanted) {
  const int count = partition.rank_count();
  std::vector<double> values(wanted.cells());
  if (count == 1) {
    copy_overlap(partition.owned(), owned, wanted, values);
    return values;
  }
  std::vector<Box> wanted_by(count);
  MPI_Allgather(&wanted, sizeof(Box), MPI_BYTE, wanted_by.data(), sizeof(Box), MPI_BYTE, partition.ranks());

  std::vector<std::vector<double>> sent(count);
  std::vector<std::vector<double>> received(count);
  std::vector<MPI_Request> requests;
  for (int other = 0; other < count; ++other) {
    received[other].resize(overlap(wanted, partition.owned_by(other)).cells());
    if (!received[other].empty()) {
      MPI_Irecv(received[other].data(), static_cast<int>(received[other].size()), MPI_DOUBLE, other, Z,
                partition.ranks(), &requests.emplace_back());
    }
    const Box given = overlap(wanted_by[other], partition.owned());
    if (given.cells() == 0) continue;
    sent[other].resize(given.cells());
    copy_overlap(partition.owned(), owned, given, sent[other]);
    MPI_Isend(sent[other].data(), static_cast<int>(given.cells()), MPI_DOUBLE, other, Z, partition.ranks(),
              &requests.emplace_back());
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);

  for (int other = 0; other < count; ++other) {
    copy_overlap(overlap(wanted, partition.owned_by(other)), received[other], wanted, values);
  }
  return values;
}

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
  const Layout& layout = partition.layout();
  const int row = box.size(Y);
  for_each_plane(layout, [&](int i) {
    // Along x and z first, for a whole row of the source. A value that is NaN has no weight.
    std::vector<double> sums(row);
    std::vector<double> weights(row);
    for (int k = 0; k < layout.size[Z]; ++k) {
      std::ranges::fill(sums, 0);
      std::ranges::fill(weights, 0);
      for (const int corner : {0, 1, 2, 3}) {
        const Bracket& x = along[X][i];
        const Bracket& z = along[Z][k];
        for_each_value(
            row,
            [sum = sums.data(), total = weights.data(), weight = x.weight[corner / 2] * z.weight[corner % 2],
             source =
                 &values[place_in_box(box, x.node[corner / 2], box.begin[Y], z.node[corner % 2])]](int n) {
              const double value = source[n];
              sum[n] += std::isnan(value) ? 0 : weight * value;
              total[n] += std::isnan(value) ? 0 : weight;
            });
      }
      for (int j = 0; j < layout.size[Y]; ++j) {
        const auto blend = [&, &y = along[Y][j]](const std::vector<double>& of) {
          return y.weight[0] * of[y.node[0] - box.begin[Y]] + y.weight[1] * of[y.node[1] - box.begin[Y]];
        };
        field[layout.at(i, j, k)] = blend(weights) > 0 ? blend(sums) / blend(weights) : 0;
      }
    }
  });
}

}  // namespace finflow::mesh
