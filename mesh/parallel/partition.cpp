#include "mesh/parallel/partition.hpp"

#include <petscdmda.h>

#include <cstring>
#include <limits>

#include "mesh/parallel/core_sharing.hpp"
#include "mesh/parallel/loops.hpp"
#include "mesh/parallel/petsc_handle.hpp"

namespace finflow::mesh {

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
  if (!blocks) throw std::invalid_argument("the grid has too few cells for this many ranks");

  PetscHandle<DM, DMDestroy> columns;
  petsc_check(DMDACreate2d(ranks, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, cells[X], cells[Y],
                           (*blocks)[X], (*blocks)[Y], 1, 0, nullptr, nullptr, columns.receive()));
  petsc_check(DMSetUp(columns.get()));
  std::array<const PetscInt*, 2> shares{};
  petsc_check(DMDAGetOwnershipRanges(columns.get(), &shares[X], &shares[Y], nullptr));
  for (const Axis axis : {X, Y}) {
    cuts_[axis] = {0};
    for (int block = 0; block < (*blocks)[axis]; ++block) {
      cuts_[axis].push_back(cuts_[axis].back() + static_cast<int>(shares[axis][block]));
    }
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
  layout_ = Layout({owned_.size(X), owned_.size(Y), z_cells}, blocks(Y) > 1 || periodic_[Y] ? halo : 1,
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

void Partition::swap_with_neighbours(int axis, const std::array<char*, 2>& out,
                                     const std::array<char*, 2>& in, Index bytes) const {
  std::array<MPI_Request, 4> requests{};
  for (const int upper : {0, 1}) {
    const int other = neighbour(axis, 2 * upper - 1);
    // One rank may be the neighbour on both sides, so the tag is the way that a message goes.
    MPI_Irecv(in[upper], static_cast<int>(bytes), MPI_BYTE, other, 1 - upper, ranks_, &requests[upper]);
    MPI_Isend(out[upper], static_cast<int>(bytes), MPI_BYTE, other, upper, ranks_, &requests[2 + upper]);
    if (other == MPI_PROC_NULL) continue;
    traffic_count().messages += 1;
    traffic_count().bytes += bytes;
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void Partition::exchange_columns(char* origin, Index value_size, int depth) const {
  const Counts& size = layout_.size;
  const Index rows = Index{size[X]} * size[Z];
  const Index piece = depth * value_size;
  std::vector<char> buffer(4 * rows * piece);
  const auto part = [&](int which) { return buffer.data() + which * rows * piece; };
  // Calls work(the pieces of a part of the buffer, those from column j on), row by row.
  const auto for_each_piece = [&](int which, int j, const auto& work) {
    char* packed = part(which);
    for (int i = 0; i < size[X]; ++i) {
      for (int k = 0; k < size[Z]; ++k, packed += piece)
        work(packed, origin + layout_.at(i, j, k) * value_size);
    }
  };
  const auto pack = [piece](char* packed, const char* column) { std::memcpy(packed, column, piece); };
  const auto unpack = [piece](const char* packed, char* column) { std::memcpy(column, packed, piece); };
  for_each_piece(0, 0, pack);
  for_each_piece(1, size[Y] - depth, pack);
  swap_with_neighbours(Y, {part(0), part(1)}, {part(2), part(3)}, rows * piece);
  if (neighbour(Y, -1) != MPI_PROC_NULL) for_each_piece(2, -depth, unpack);
  if (neighbour(Y, 1) != MPI_PROC_NULL) for_each_piece(3, size[Y], unpack);
}

void Partition::wrap_columns(char* origin, Index value_size, int depth) const {
  // With its size known to the compiler, a copy is one instruction.
  const auto wrap = [&](auto bytes) {
    const Index width = layout_.size[Y] * value_size;
    const Index stride = layout_.row * value_size;
    for_each_plane(layout_, [&](int i) {
      char* first = origin + layout_.at(i, 0, 0) * value_size;
      for (int k = layout_.size[Z]; k > 0; --k, first += stride) {
        std::memcpy(first - bytes, first + width - bytes, bytes);
        std::memcpy(first + width, first, bytes);
      }
    });
  };
  const Index bytes = depth * value_size;
  if (bytes == sizeof(float)) {
    wrap(std::integral_constant<Index, sizeof(float)>());
  } else {
    wrap(bytes);
  }
}

void Partition::wrap_rows(char* origin, Index value_size, int depth) const {
  const Index bytes = Index{depth} * layout_.row * value_size;
  for_each_plane(layout_, [&](int i) {
    const auto row = [&](int k) {
      return origin + (Index{i} * layout_.plane + layout_.row_start(k)) * value_size;
    };
    std::memcpy(row(-depth), row(layout_.size[Z] - depth), bytes);
    std::memcpy(row(layout_.size[Z]), row(0), bytes);
  });
}

void Partition::exchange_bytes(char* origin, Index value_size, int depth) const {
  CoreSharing::review();
  if (blocks(Y) > 1) {
    exchange_columns(origin, value_size, depth);
  } else if (periodic_[Y]) {
    wrap_columns(origin, value_size, depth);
  }
  if (periodic_[Z]) wrap_rows(origin, value_size, depth);
  const auto plane = [&](int i) { return origin + Index{i} * layout_.plane * value_size; };
  const int planes = layout_.size[X];
  const Index bytes = Index{depth} * layout_.plane * value_size;
  if (blocks(X) > 1) {
    swap_with_neighbours(X, {plane(0), plane(planes - depth)}, {plane(-depth), plane(planes)}, bytes);
  } else if (periodic_[X]) {
    std::memcpy(plane(-depth), plane(planes - depth), bytes);
    std::memcpy(plane(planes), plane(0), bytes);
  }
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
