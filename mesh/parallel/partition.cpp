#include "mesh/parallel/partition.hpp"

#include <cstring>
#include <limits>

#include "base/diagnostic/error.hpp"
#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {
namespace {

// Fills so many bytes of `to`, and returns their end.
template <class From, class To>
char* convert(const char* from, Index bytes, char* to) {
  std::copy_n(reinterpret_cast<const From*>(from), bytes / sizeof(To), reinterpret_cast<To*>(to));
  return to + bytes;
}

}  // namespace

TrafficCount& traffic_count() {
  static TrafficCount count;
  return count;
}

std::optional<std::array<int, 2>> arrange_ranks(const Counts& cells, int ranks) {
  // A cut across y shortens the vector loops and its halo needs packing, so it counts double.
  constexpr double y_cut_cost = 2;
  std::optional<std::array<int, 2>> best;
  double least = std::numeric_limits<double>::infinity();
  for (int along_y = 1; along_y <= ranks; ++along_y) {
    const int along_x = ranks / along_y;
    const auto fits = [&](int axis, int blocks) { return blocks == 1 || cells[axis] >= 2 * blocks; };
    if (along_x * along_y != ranks || !fits(X, along_x) || !fits(Y, along_y)) continue;
    const double surface = (along_x - 1.0) * cells[Y] + y_cut_cost * (along_y - 1.0) * cells[X];
    if (surface < least) {
      least = surface;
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

// Calls work(address, bytes) for each unbroken run of memory in the layers along x or y from `first` on.
template <class Work>
void Partition::for_each_run(const Halo& halo, int axis, int first, const Work& work) const {
  const Index bytes = halo.sent_depth * halo.value_size;
  if (axis == X) {
    work(halo.origin + Index{first} * layout_.plane * halo.value_size, bytes * layout_.plane);
    return;
  }
  for (int i = 0; i < layout_.size[X]; ++i) {
    for (int k = 0; k < layout_.size[Z]; ++k)
      work(halo.origin + layout_.at(i, first, k) * halo.value_size, bytes);
  }
}

void Partition::swap_with_neighbours(int axis, std::initializer_list<Halo> halos) const {
  const int size = layout_.size[axis];
  const Index layer = axis == X ? layout_.plane : layout_.size[X] * layout_.size[Z];
  // Of the ghosts at one end.
  const auto bytes_for = [&](int upper) {
    Index bytes = 0;
    for (const Halo& halo : halos) {
      if (halo.wanted[axis][upper])
        bytes += layer * halo.sent_depth * halo.value_size / (halo.is_rounded ? 2 : 1);
    }
    return static_cast<int>(bytes);
  };
  std::array<std::vector<char>, 2> out;
  std::array<std::vector<char>, 2> in;
  std::array<MPI_Request, 4> requests{MPI_REQUEST_NULL, MPI_REQUEST_NULL, MPI_REQUEST_NULL, MPI_REQUEST_NULL};
  for (const int upper : {0, 1}) {
    const int other = neighbour(axis, 2 * upper - 1);
    if (other == MPI_PROC_NULL) continue;
    // One rank may be the neighbour on both sides, so the tag is the way that a message goes.
    in[upper].resize(bytes_for(upper));
    if (!in[upper].empty())
      MPI_Irecv(in[upper].data(), bytes_for(upper), MPI_BYTE, other, 1 - upper, ranks_, &requests[upper]);
    out[upper].resize(bytes_for(1 - upper));
    if (out[upper].empty()) continue;
    char* packed = out[upper].data();
    for (const Halo& halo : halos) {
      if (!halo.wanted[axis][1 - upper]) continue;
      for_each_run(halo, axis, upper * (size - halo.sent_depth), [&](const char* run, Index length) {
        packed = halo.is_rounded ? convert<double, float>(run, length / 2, packed)
                                 : std::copy_n(run, length, packed);
      });
    }
    MPI_Isend(out[upper].data(), bytes_for(1 - upper), MPI_BYTE, other, upper, ranks_, &requests[2 + upper]);
    traffic_count().messages += 1;
    traffic_count().bytes += bytes_for(1 - upper);
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  for (const int upper : {0, 1}) {
    const char* packed = in[upper].data();
    for (const Halo& halo : halos) {
      if (in[upper].empty() || !halo.wanted[axis][upper]) continue;
      for_each_run(halo, axis, upper == 1 ? size : -halo.sent_depth, [&](char* run, Index length) {
        halo.is_rounded ? convert<float, double>(packed, length, run) : std::copy_n(packed, length, run);
        packed += halo.is_rounded ? length / 2 : length;
      });
    }
  }
}

void Partition::wrap_columns(const Halo& halo) const {
  const Index value_size = halo.value_size;
  // With its size known to the compiler, a copy is one instruction.
  const auto copy = [&](auto bytes) {
    const Index width = layout_.size[Y] * value_size;
    const Index stride = layout_.row * value_size;
    for_each_plane(layout_, [&](int i) {
      char* first = halo.origin + layout_.at(i, 0, 0) * value_size;
      for (int k = layout_.size[Z]; k > 0; --k, first += stride) {
        std::memcpy(first - bytes, first + width - bytes, bytes);
        std::memcpy(first + width, first, bytes);
      }
    });
  };
  const Index bytes = halo.depth * value_size;
  if (bytes == sizeof(float)) {
    copy(std::integral_constant<Index, sizeof(float)>());
  } else {
    copy(bytes);
  }
}

// Across the ends of a periodic axis that this rank holds alone.
void Partition::wrap(const Halo& halo, int axis) const {
  if (!periodic_[axis]) return;
  if (axis == Y) {
    wrap_columns(halo);
    return;
  }
  const Index layer = layout_.stride(axis) * halo.value_size;
  const auto copy = [&, bytes = halo.depth * layer, length = layout_.size[axis] * layer](char* first) {
    std::memcpy(first - bytes, first + length - bytes, bytes);
    std::memcpy(first + length, first, bytes);
  };
  if (axis == X) {
    copy(halo.origin);
    return;
  }
  for_each_plane(layout_, [&](int i) {
    copy(halo.origin + (Index{i} * layout_.plane + layout_.row_start(0)) * halo.value_size);
  });
}

// Each axis passes on the ghosts of those before it, which fills the corners.
void Partition::exchange(std::initializer_list<Halo> halos) const {
  CoreSharing::review();
  for (const Axis axis : {Y, Z, X}) {
    if (axis != Z && blocks(axis) > 1) {
      swap_with_neighbours(axis, halos);
    } else {
      for (const Halo& halo : halos) wrap(halo, axis);
    }
  }
}

void Partition::fill_ghosts_alone(const Halo& halo) const {
  for (const Axis axis : {Y, Z, X}) {
    if (axis == Z || blocks(axis) == 1) {
      wrap(halo, axis);
      continue;
    }
    for (const int first : {-halo.depth, layout_.size[axis]})
      for_each_run(halo, axis, first, [](char* run, Index length) { std::memset(run, 0, length); });
  }
}

}  // namespace finflow::mesh
