#include "mesh/parallel/partition.hpp"

#include <limits>

#include "base/diagnostic/error.hpp"

namespace finflow::mesh {

TrafficCount& traffic_count() {
  static TrafficCount count;
  return count;
}

std::optional<std::array<int, 2>> arrange_ranks(const Counts& cells, int ranks) {
  std::optional<std::array<int, 2>> best;
  double least = std::numeric_limits<double>::infinity();
  for (int along_y = 1; along_y <= ranks; ++along_y) {
    const int along_x = ranks / along_y;
    const auto fits = [&](int axis, int blocks) { return blocks == 1 || cells[axis] >= 2 * blocks; };
    if (along_x * along_y != ranks || !fits(X, along_x) || !fits(Y, along_y)) continue;
    // The kernels sweep ghost columns and padding too, and a cell that is sent costs about as much as one
    // that is solved.
    const auto longest = [&](int axis, int blocks) { return (cells[axis] + blocks - 1) / blocks; };
    const auto neighbours = [](int blocks) { return std::min(blocks - 1, 2); };
    const Layout block({longest(X, along_x), longest(Y, along_y), 1}, along_y > 1 ? 2 : 0);
    const double work = 1.0 * (block.size[X] + neighbours(along_x)) * (block.row + neighbours(along_y));
    if (work < least) {
      least = work;
      best = {along_x, along_y};
    }
  }
  return best;
}

Partition::Partition(MPI_Comm ranks, const Counts& cells, const Periodic& periodic)
    : ranks_(ranks), periodic_(periodic) {
  int count = 0;
  MPI_Comm_size(ranks, &count);
  MPI_Comm_rank(ranks, &rank_);
  const auto blocks = arrange_ranks(cells, count);
  if (!blocks)
    throw Error("grid_too_small_for_ranks"_code,
                {{"cells", Datum(std::vector<Datum>(cells.begin(), cells.end()))}, {"ranks", count}});

  for (const Axis axis : {X, Y}) {
    const int shares = (*blocks)[axis];
    for (int block = 0; block <= shares; ++block)
      cuts_[axis].push_back(block * (cells[axis] / shares) + std::min(block, cells[axis] % shares));
  }
  set_layout(cells[Z], 2);
}

Partition Partition::coarsened(const Cuts& cuts, int halo) const {
  Partition coarse;
  coarse.ranks_ = ranks_;
  coarse.rank_ = rank_;
  coarse.periodic_ = periodic_;
  coarse.cuts_ = cuts;
  coarse.set_layout(owned_.end[Z], halo);
  return coarse;
}

void Partition::set_layout(int z_cells, int halo) {
  owned_.end[Z] = z_cells;
  owned_ = owned_by(rank_);
  layout_ = Layout({owned_.size(X), owned_.size(Y), z_cells}, blocks(Y) > 1 || periodic_[Y] ? halo : 0,
                   periodic_[Z]);
}

Box Partition::owned_by(int rank) const {
  const int x = rank % blocks(X);
  const int y = rank / blocks(X);
  return {{cuts_[X][x], cuts_[Y][y], 0}, {cuts_[X][x + 1], cuts_[Y][y + 1], owned_.end[Z]}};
}

int Partition::neighbour(int axis, int side) const {
  const int place = (axis == X ? rank_ % blocks(X) : rank_ / blocks(X)) + side;
  const int stride = axis == X ? 1 : blocks(X);
  if (place < 0 || place >= blocks(axis))
    return periodic_[axis] ? rank_ - side * (blocks(axis) - 1) * stride : MPI_PROC_NULL;
  return rank_ + side * stride;
}

void Partition::sum(std::span<double> values) const {
  if (rank_count() == 1) return;
  traffic_count().reductions += 1;
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM, ranks_);
}

double Partition::sum(double value) const {
  sum(std::span(&value, 1));
  return value;
}

}  // namespace finflow::mesh
