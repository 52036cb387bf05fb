// How a Partition fills the ghosts of its fields.
#include <cstring>

#include "mesh/parallel/core_sharing.hpp"
#include "mesh/parallel/loops.hpp"
#include "mesh/parallel/partition.hpp"

namespace finflow::mesh {
namespace {

// Fills so many bytes of `to`, and returns their end.
template <class From, class To>
char* convert(const char* from, Index bytes, char* to) {
  std::copy_n(reinterpret_cast<const From*>(from), bytes / sizeof(To), reinterpret_cast<To*>(to));
  return to + bytes;
}

}  // namespace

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
